using System.Collections.Concurrent;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>All that is learnt from a segment's whole months. Nothing in it depends on the month that is still running.</summary>
internal sealed class MultiStateFit
{
    private readonly Lazy<UnreportedClaims> unreported;
    private readonly ConcurrentDictionary<Adjustment, MultiStateFit> without = [];
    private readonly LastResult<(double RestOfMonth, double Interest), ChainValues> undiscounted = new();
    private readonly LastResult<(double RestOfMonth, double Interest), ChainValues> discounted = new();
    private readonly LastResult<ValuationTime, UnreportedOrigin[]> unreportedOrigins = new();
    private readonly Basis basis;

    private MultiStateFit(
        StateSums sums, Recency recency, Basis basis, CatastropheSearch search, CatastropheMonths apart, CaseAdequacy? adequacy)
    {
        (Recency, this.basis, Search, Apart, Adequacy) = (recency, basis, search, apart, adequacy);
        Levels = adequacy is { Changes.Count: > 0 } && basis.Get(AdjustmentAssumptions.CaseAdequacy)
            ? EstimateLevels.Of(sums, recency.Last, adequacy.LevelIn)
            : EstimateLevels.Flat;

        var restatement = new Restatement(recency.Last, apart, Levels);
        Inflation = Inflation.From(basis, CalendarTrend.Estimate(sums, recency, restatement));
        var experience = new Experience([sums], recency, Inflation.Past, restatement);
        Chain = new FittedChain(sums.Space, experience, Inflation, basis);
        Residuals = new Residuals(Chain, experience, Inflation.Growth);
        Development = new DevelopmentTrend(Chain, Residuals, basis.Get(EstimationAssumptions.DevelopmentTrend));
        unreported = new(() => new UnreportedClaims(sums, recency, apart));
        Origins = new OriginValuer(Chain);
    }

    public Recency Recency { get; }

    public CatastropheSearch Search { get; }

    public CatastropheMonths Apart { get; }

    /// <summary>Null where claims are not valued from their estimates, or nothing in the basis reads it.</summary>
    public CaseAdequacy? Adequacy { get; }

    public EstimateLevels Levels { get; }

    public Inflation Inflation { get; }

    public FittedChain Chain { get; }

    public Residuals Residuals { get; }

    public DevelopmentTrend Development { get; }

    public UnreportedClaims Unreported => unreported.Value;

    public OriginValuer Origins { get; }

    /// <exception cref="RefusalException">The basis is not valid.</exception>
    public static MultiStateFit Of(Portfolio portfolio, Basis basis)
    {
        var sums = portfolio.SumsOf(StateSpace.From(basis));
        var last = ValuationTime.Of(portfolio.AsOf).LastWholeMonth;
        var recency = Recency.From(basis, last, HistoryStart.Of(portfolio, basis));
        if (basis.Get(AdjustmentAssumptions.ExtractWeights))
            recency = recency with { Extracts = ExtractMonths.In(sums, last) };
        var search = new CatastropheSearch(portfolio, basis);
        var apart = new CatastropheMonths(search.In(sums, last.LastDay));
        var readsAdequacy = basis.Get(AdjustmentAssumptions.CaseAdequacy) || basis.Get(AdjustmentAssumptions.SystemicError);
        var adequacy = readsAdequacy && sums.Space.Amounts == AmountModel.Proportional ? new CaseAdequacy(sums, recency, apart) : null;
        return new(sums, recency, basis, search, apart, adequacy);
    }

    public ChainValues ValuesAt(ValuationTime time, double interest) =>
        (interest == 0 ? undiscounted : discounted).For((time.RestOfMonth, interest), at => new(Chain, at.RestOfMonth, at.Interest));

    /// <summary>The ordinary claims, by month of loss.</summary>
    public UnreportedOrigin[] UnreportedAt(ValuationTime time) => unreportedOrigins.For(time, at => [.. Unreported.At(at)]);

    /// <summary>The same fit with one adjustment turned off.</summary>
    /// <param name="sums">With the whole months that this was fitted on.</param>
    public MultiStateFit Without(Adjustment adjustment, StateSums sums) => without.GetOrAdd(adjustment, _ => adjustment switch
    {
        Adjustment.CaseAdequacy when !Levels.IsFlat => new(sums, Recency, adjustment.TurnOff(basis), Search, Apart, Adequacy),
        Adjustment.Catastrophes when !Apart.IsEmpty => new(
            sums, Recency, basis, Search, CatastropheMonths.None, Adequacy is null ? null : new(sums, Recency, CatastropheMonths.None)),
        _ => this,
    });
}
