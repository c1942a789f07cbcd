using System.Collections.Concurrent;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>
/// Andersson's Markov model of a claim, fitted on one segment at one valuation date. It can value any claims at that date
/// or a later one, which is how a run-off tells the month's experience from the effect of refitting.
/// </summary>
internal sealed class MultiStateModel : IClaimModel
{
    private readonly Lazy<UnreportedClaims> unreported;
    private readonly ConcurrentDictionary<DateOnly, StateValues> undiscounted = [];
    private readonly bool isByReport;

    private MultiStateModel(StateSpace space, StateSums sums, DateOnly asOf, Basis basis)
    {
        isByReport = basis.Get(ViewAssumptions.Origins) == OriginBasis.Report;
        var recency = Recency.From(basis, ValuationTime.Of(asOf).LastWholeMonth);
        Space = space;
        AsOf = asOf;
        LastWholeMonth = recency.Last;
        Inflation = Inflation.From(basis, CalendarTrend.Estimate(sums, recency));
        var experience = new Experience([sums], recency, Inflation.Past);
        Chain = new FittedChain(sums.Space, experience, Inflation, basis);
        Residuals = new Residuals(Chain, experience, Inflation.Growth);
        Development = new DevelopmentTrend(Chain, Residuals, basis.Get(EstimationAssumptions.DevelopmentTrend));
        unreported = new(() => new UnreportedClaims(sums, recency));
    }

    public DateOnly AsOf { get; }

    internal YearMonth LastWholeMonth { get; }

    internal Inflation Inflation { get; }

    internal FittedChain Chain { get; }

    internal Residuals Residuals { get; }

    internal DevelopmentTrend Development { get; }

    internal UnreportedClaims Unreported => unreported.Value;

    /// <summary>As the basis gives it, before the values of an attribute are known.</summary>
    private StateSpace Space { get; }

    /// <exception cref="RefusalException">The basis is not valid.</exception>
    public static MultiStateModel Fit(Portfolio portfolio, Basis basis)
    {
        var space = StateSpace.From(basis);
        return new(space, portfolio.SumsOf(space), portfolio.AsOf, basis);
    }

    /// <summary>One claim's reserve at the valuation date, with what it rests on; null if the claim was not yet reported.</summary>
    public ClaimReserve? Explain(ClaimHistory claim) => BalanceOf(claim, AsOf) is { } balance ? ClaimReserve.Of(this, balance) : null;

    /// <summary>The reserve on one claim as it stood at <paramref name="date"/>; 0 if it was not yet reported.</summary>
    public double Reported(ClaimHistory claim, DateOnly date) => BalanceOf(claim, date) is { } balance ? ValuesAt(date).MeanOf(balance) : 0;

    /// <summary>The reserve on the claims of a portfolio, at its own valuation date.</summary>
    public double Reported(Portfolio portfolio)
    {
        // An attribute's values are numbered by the portfolio that has them, so those states do not carry over as sums.
        if (Space.Attribute is not null)
            return portfolio.Claims.Sum(claim => Reported(claim, portfolio.AsOf));
        var values = ValuesAt(portfolio.AsOf);
        return portfolio.SumsOf(Space).Balances().Sum(balance => values.MeanOf(balance));
    }

    double IClaimModel.Unreported(YearMonth occurredBy, DateOnly date)
    {
        var liability = new Liability(this, ValuesAt(date));
        foreach (var origin in UnreportedAt(ValuationTime.Of(date)).Where(origin => origin.Origin <= occurredBy))
            liability.Add(origin);
        return liability.Unreported.Mean;
    }

    /// <summary>By month of loss. A view by report period reserves for none.</summary>
    internal IEnumerable<UnreportedOrigin> UnreportedAt(ValuationTime time) => isByReport ? [] : Unreported.At(time);

    internal StateValues ValuesAt(DateOnly date) => undiscounted.GetOrAdd(date, static (date, model) => model.ValuesAt(date, 0), this);

    internal StateValues ValuesAt(DateOnly date, double interest) => new(this, ValuationTime.Of(date), interest);

    private Balance? BalanceOf(ClaimHistory claim, DateOnly date)
    {
        if (claim.AsOf(date) is not { } cut)
            return null;
        var (_, state, size, _) = ClaimPath.At(Chain.Space, cut, YearMonth.Of(date));
        return new Balance(YearMonth.Of(claim.OriginDate), YearMonth.Of(claim.ReportDate), state, Sizes.Of(size));
    }
}
