using System.Collections.Concurrent;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>
/// The sound claims of a segment as they stood at a valuation date. Nothing in it is dated later, so no method can
/// see the future.
/// </summary>
public sealed class Portfolio : ReservingData
{
    private readonly Lazy<MovementTable> movements;
    private readonly IReadOnlyList<ClaimHistory>? claims;
    private readonly ConcurrentDictionary<StateSpace, Lazy<StateSums>> stateSums = [];

    /// <summary>A portfolio from its claims, or from sums that a projection has kept, or from both.</summary>
    /// <param name="claims">Already cut at <paramref name="asOf"/>, in any order.</param>
    /// <param name="states">With its balances at <paramref name="asOf"/>. Steps of later months may be in it, and are not read.</param>
    internal Portfolio(
        string? segment,
        string? currency,
        DateOnly asOf,
        IEnumerable<ClaimHistory>? claims,
        MovementTable? movements = null,
        StateSums? states = null)
    {
        Segment = segment;
        Currency = currency;
        AsOf = asOf;
        this.claims = claims?.OrderBy(claim => claim.ClaimId, StringComparer.Ordinal).ToArray();
        this.movements = new(() => movements ?? MovementTable.Of(Claims));
        if (states is not null)
            stateSums[states.Space] = new(states);
    }

    public override string? Segment { get; }

    public string? Currency { get; }

    public DateOnly AsOf { get; }

    internal MovementTable Movements => movements.Value;

    /// <summary>In the order of their ids, so that a sum of doubles over them is the same from every source.</summary>
    public IReadOnlyList<ClaimHistory> Claims =>
        claims ?? throw new InvalidOperationException($"The claims were not read: ask for them in {nameof(DataNeeds)}.");

    /// <summary>Where not every claim was read: those that moved after a date, cut at the valuation date.</summary>
    internal (DateOnly After, IReadOnlyList<ClaimHistory> Claims)? Recent { get; init; }

    /// <summary>The earliest month in which a known claim occurred, or null if there is none.</summary>
    internal YearMonth? FirstOrigin => Movements.Cells.Keys.Min(key => (YearMonth?)key.Origin);

    internal IEnumerable<ClaimHistory> ClaimsMovedAfter(DateOnly date) =>
        (Recent is var (after, recent) && after <= date ? recent : Claims).Where(claim => claim.LastEventDate > date);

    /// <summary>The sums that the source gave, if they are of this space; else those of the claims, made once.</summary>
    /// <exception cref="RefusalException">The space's attribute has no values on these claims, or too many.</exception>
    internal StateSums SumsOf(StateSpace space) => stateSums.GetOrAdd(space, _ => new(() => StateSums.Of(space, Claims, AsOf))).Value;

    public override Triangle FindTriangle(Measure measure, Basis basis) =>
        TriangleShape.From(basis).Build(Movements, measure, AsOf);

    internal override ReservingData PoolWith(IReadOnlyList<ReservingData> others)
    {
        Portfolio[] all = [this, .. others.Cast<Portfolio>()];
        var pooled = new MovementTable();
        foreach (var portfolio in all)
            pooled.Add(portfolio.Movements);
        if (claims is not null)
            return new Portfolio(null, Currency, AsOf, all.SelectMany(portfolio => portfolio.Claims), pooled);

        var states = stateSums.Keys.Select(space => new StateSums(space)).FirstOrDefault();
        foreach (var portfolio in all)
            states?.Add(portfolio.SumsOf(states.Space));
        return new Portfolio(null, Currency, AsOf, claims: null, pooled, states);
    }
}
