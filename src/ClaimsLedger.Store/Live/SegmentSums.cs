using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Store;

/// <summary>What the live method reads of one segment in one currency. The sums are exact, so they never drift.</summary>
internal sealed class SegmentSums
{
    private readonly (string? Segment, string? Currency, DateOnly AsOf) scope;
    private readonly MovementTable movements = new();
    private readonly StateSums? states;
    private readonly Dictionary<string, ClaimHistory>? claims;
    private Portfolio? unchanged;

    public SegmentSums(Portfolio start, DataNeeds needs)
    {
        scope = (start.Segment, start.Currency, start.AsOf);
        movements.Add(start.Movements);
        if (needs.Claims)
            claims = start.Claims.ToDictionary(claim => claim.ClaimId);
        else if (needs.States is { } space)
            states = start.SumsOf(space).Snapshot();
    }

    public bool IsEmpty => movements.Cells.Count == 0;

    /// <summary>A copy that later changes leave alone. It is the same object until there is one.</summary>
    public Portfolio Portfolio => unchanged ??= Copy();

    /// <param name="claim">Sound, and cut at the valuation date.</param>
    public void Add(ClaimHistory claim)
    {
        movements.Add(claim);
        states?.Add(claim);
        claims?.Add(claim.ClaimId, claim);
        unchanged = null;
    }

    public void Subtract(ClaimHistory claim)
    {
        movements.Subtract(claim);
        states?.Subtract(claim);
        claims?.Remove(claim.ClaimId);
        unchanged = null;
    }

    private Portfolio Copy()
    {
        var copy = new MovementTable();
        copy.Add(movements);
        return new Portfolio(scope.Segment, scope.Currency, scope.AsOf, claims?.Values, copy, states?.Snapshot());
    }
}
