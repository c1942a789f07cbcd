namespace ClaimsLedger.Claims;

/// <summary>Where one cost type of one part of a claim stood at the end of a day. A claim's amounts are the sums of these.</summary>
/// <param name="Part">Null for the money whose events name none.</param>
/// <param name="CostType">Null for the money whose events name none.</param>
/// <param name="Status">That of the part, or of the claim if there is no part.</param>
public readonly record struct AccountState(
    DateOnly Date, string? Part, string? CostType, ClaimStatus Status, decimal Paid, decimal Outstanding);
