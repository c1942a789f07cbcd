using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Store;

/// <summary>What the live method reads of one segment in one currency. The sums are exact, so they never drift.</summary>
internal sealed class SegmentSums
{
    private readonly (string? Segment, string? Currency, DateOnly AsOf) scope;
    private readonly MovementTable movements;
    private readonly StateSums? states;
    private readonly Dictionary<string, ClaimHistory>? claims;
    private Portfolio? unchanged;

    /// <param name="start">Its sums are taken over.</param>
    public SegmentSums(Portfolio start, DataNeeds needs)
    {
        scope = (start.Segment, start.Currency, start.AsOf);
        movements = start.Movements;
        if (needs.Claims)
            claims = start.Claims.ToDictionary(claim => claim.ClaimId);
        else if (needs.States is { } space)
            states = start.SumsOf(space);
    }

    public bool IsEmpty => movements.Cells.Count == 0;

    /// <summary>
    /// The same object until the next change, and not to be read after it. It shares the sums, since copying them would cost
    /// more than fitting them.
    /// </summary>
    public Portfolio Portfolio => unchanged ??= new(scope.Segment, scope.Currency, scope.AsOf, claims?.Values, movements, states);

    /// <summary>The sums as they are now, which later changes leave alone.</summary>
    public Portfolio Copy(bool withStates) => new(
        scope.Segment,
        scope.Currency,
        scope.AsOf,
        claims: null,
        movements.UpTo(YearMonth.Of(scope.AsOf)),
        withStates ? states!.Snapshot() : null);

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
}
