using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Store;

/// <summary>The claims of one segment in one currency.</summary>
/// <param name="Currency">Null for claims that name none.</param>
internal readonly record struct SegmentKey(string Segment, string? Currency)
{
    public static SegmentKey Of(ClaimHistory claim) => new(claim.Segment, claim.Currency);

    public override string ToString() =>
        $"segment {Rejection.Quote(Segment)}" + (Currency is null ? "" : $" in {Rejection.Quote(Currency)}");
}

/// <summary>The sums that the projection keeps, or a change in them. A claim that is held at any date is in none.</summary>
internal sealed class ProjectedSums(StateSpace space)
{
    private readonly Dictionary<SegmentKey, (MovementTable Movements, StateSums States)> segments = [];

    public IEnumerable<SegmentKey> Keys => segments.Keys;

    public (MovementTable Movements, StateSums States) this[SegmentKey key] =>
        segments.TryGetValue(key, out var sums) ? sums : segments[key] = (new MovementTable(), new StateSums(space));

    public void Add(ClaimHistory? claim)
    {
        if (claim is not { Hold: null })
            return;
        var (movements, states) = this[SegmentKey.Of(claim)];
        movements.Add(claim);
        states.Add(claim);
    }

    public void Subtract(ClaimHistory? claim)
    {
        if (claim is not { Hold: null })
            return;
        var (movements, states) = this[SegmentKey.Of(claim)];
        movements.Subtract(claim);
        states.Subtract(claim);
    }
}
