using System.Collections.Concurrent;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>
/// Andersson's Markov model of a claim, on one segment at one valuation date: a fit, and what the unfinished month adds to it.
/// It can value any claims at that date or a later one, which is how a run-off tells the month's experience from the effect of
/// refitting.
/// </summary>
internal sealed class MultiStateModel : IClaimModel
{
    private readonly ConcurrentDictionary<DateOnly, StateValues> undiscounted = [];
    private readonly bool isByReport;

    /// <param name="fit">Of this portfolio's whole months, on this basis.</param>
    private MultiStateModel(MultiStateFit fit, CatastropheSearch search, Portfolio portfolio, Basis basis)
    {
        (Fitted, Basis, AsOf, Space) = (fit, basis, portfolio.AsOf, StateSpace.From(basis));
        isByReport = basis.Get(ViewAssumptions.Origins) == OriginBasis.Report;
        var sums = portfolio.SumsOf(Space);
        (Levels, AdequacyChanges) = LevelsToDate(sums);
        Search = search;
        Catastrophes = [.. Search.In(sums, AsOf).Select(claims => new CatastropheReserve(claims, this, ValuesAt(AsOf)))];
    }

    public DateOnly AsOf { get; }

    internal MultiStateFit Fitted { get; }

    internal Basis Basis { get; }

    internal YearMonth LastWholeMonth => Fitted.Recency.Last;

    internal Inflation Inflation => Fitted.Inflation;

    internal FittedChain Chain => Fitted.Chain;

    internal Residuals Residuals => Fitted.Residuals;

    internal DevelopmentTrend Development => Fitted.Development;

    internal UnreportedClaims Unreported => Fitted.Unreported;

    /// <summary>Up to the valuation date.</summary>
    internal EstimateLevels Levels { get; }

    /// <summary>Those that the claims are valued net of.</summary>
    internal IReadOnlyList<AdequacyChange> AdequacyChanges { get; }

    internal CatastropheSearch Search { get; }

    internal IReadOnlyList<CatastropheReserve> Catastrophes { get; }

    /// <summary>As the basis gives it, before the values of an attribute are known.</summary>
    internal StateSpace Space { get; }

    /// <exception cref="RefusalException">The basis is not valid.</exception>
    public static MultiStateModel Fit(Portfolio portfolio, Basis basis)
    {
        MultiStateFit Afresh() => MultiStateFit.Of(portfolio, basis);
        var fit = portfolio.KeptWork?.GetOrAdd(basis, HistoryStart.Of(portfolio, basis), Afresh) ?? Afresh();
        return new(fit, fit.Search, portfolio, basis);
    }

    /// <summary>One claim's reserve at the valuation date, with what it rests on; null if the claim was not yet reported.</summary>
    public ClaimReserve? Explain(ClaimHistory claim) => BalanceOf(claim, AsOf) is { } balance ? ClaimReserve.Of(this, balance) : null;

    /// <summary>The reserve on one claim as it stood at <paramref name="date"/>; 0 if it was not yet reported.</summary>
    public double Reported(ClaimHistory claim, DateOnly date) => BalanceOf(claim, date) is { } balance ? ValuesAt(date).MeanOf(balance) : 0;

    /// <summary>The reserve on the claims of a portfolio, at its own valuation date.</summary>
    public double Reported(Portfolio portfolio) => Reported(portfolio, YearMonth.Of(portfolio.AsOf));

    public double Reported(Portfolio portfolio, YearMonth lastOrigin)
    {
        // An attribute's values are numbered by the portfolio that has them, so those states do not carry over as sums.
        if (Space.Attribute is not null)
            return portfolio.Claims.Where(claim => claim.OriginDate <= lastOrigin.LastDay).Sum(claim => Reported(claim, portfolio.AsOf));
        var values = ValuesAt(portfolio.AsOf);
        return BalancesOf(portfolio).Sum(balance => balance.Origin <= lastOrigin ? values.MeanOf(balance) : 0);
    }

    double IClaimModel.Unreported(YearMonth occurredBy, DateOnly date) =>
        MeanOf(UnreportedAt(ValuationTime.Of(date)).Where(origin => origin.Origin <= occurredBy), date);

    /// <summary>The whole reserve on the portfolio that it was made for.</summary>
    internal double Reserve(Portfolio portfolio) => Reported(portfolio) + MeanOf(UnreportedAt(ValuationTime.Of(AsOf)), AsOf);

    /// <summary>The model of the same portfolio with one adjustment turned off.</summary>
    internal MultiStateModel Without(Adjustment adjustment, Portfolio portfolio)
    {
        var basis = adjustment.TurnOff(Basis);
        var search = adjustment == Adjustment.Catastrophes ? new CatastropheSearch(portfolio, basis) : Search;
        return new(Fitted.Without(adjustment, portfolio.SumsOf(Space)), search, portfolio, basis);
    }

    /// <summary>A portfolio's balances, with each catastrophe's claims in balances of their own.</summary>
    internal IEnumerable<Balance> BalancesOf(Portfolio portfolio)
    {
        var sums = portfolio.SumsOf(Space);
        if (Catastrophes.Count == 0)
            return sums.Balances();
        var apart = Catastrophes
            .SelectMany(each => sums.LossDays(each.Claims.Span.First, each.Claims.Span.Last, YearMonth.Of(portfolio.AsOf))
                .Select(day => day.Balance with { Severity = each.Severity }))
            .ToLookup(balance => (balance.Origin, balance.Reported, balance.State));
        return sums.Balances().SelectMany(whole =>
        {
            var parts = apart[(whole.Origin, whole.Reported, whole.State)];
            var rest = parts.Aggregate(whole.Sizes, (sizes, part) => sizes - part.Sizes);
            return rest.Count > 0 ? parts.Prepend(whole with { Sizes = rest }) : parts;
        });
    }

    /// <summary>By month of loss. A view by report period reserves for none.</summary>
    internal IEnumerable<UnreportedOrigin> UnreportedAt(ValuationTime time) =>
        isByReport ? [] : Fitted.UnreportedAt(time).Concat(Catastrophes.SelectMany(catastrophe => catastrophe.UnreportedAt(time)));

    internal IEnumerable<UnreportedOrigin> UnreportedOf(CatastropheReserve catastrophe) =>
        isByReport ? [] : catastrophe.UnreportedAt(ValuationTime.Of(AsOf));

    internal double MeanOf(IEnumerable<UnreportedOrigin> origins, DateOnly date)
    {
        var liability = new Liability(this, ValuesAt(date));
        foreach (var origin in origins)
            liability.Add(origin);
        return liability.Unreported.Mean;
    }

    internal StateValues ValuesAt(DateOnly date) => undiscounted.GetOrAdd(date, static (date, model) => model.ValuesAt(date, 0), this);

    internal StateValues ValuesAt(DateOnly date, double interest) => new(this, ValuationTime.Of(date), interest);

    private (EstimateLevels, IReadOnlyList<AdequacyChange>) LevelsToDate(StateSums sums)
    {
        if (Fitted.Adequacy is not { } adequacy || !Basis.Get(AdjustmentAssumptions.CaseAdequacy))
            return (EstimateLevels.Flat, []);
        var month = YearMonth.Of(AsOf);
        if (month == LastWholeMonth)
            return (Fitted.Levels, adequacy.Changes);
        var step = adequacy.StepSince(sums);
        AdequacyChange[] changes = step is null ? [.. adequacy.Changes] : [.. adequacy.Changes, step];
        return changes.Length == 0
            ? (EstimateLevels.Flat, [])
            : (EstimateLevels.Of(sums, month, each => adequacy.LevelIn(each) + (step?.By(each) ?? 0)), changes);
    }

    private CatastropheReserve? CatastropheOn(DateOnly lossDate) => Catastrophes.FirstOrDefault(each => each.Claims.Span.Holds(lossDate));

    private Balance? BalanceOf(ClaimHistory claim, DateOnly date)
    {
        if (claim.AsOf(date) is not { } cut)
            return null;
        var (_, state, size, _) = ClaimPath.At(Chain.Space, cut, YearMonth.Of(date));
        var severity = LossDay.IsPrompt(claim) ? CatastropheOn(claim.LossDate)?.Severity : null;
        return new Balance(YearMonth.Of(claim.OriginDate), YearMonth.Of(claim.ReportDate), state, Sizes.Of(size), severity ?? 1);
    }
}
