namespace ClaimsLedger.Claims;

public enum ClaimStatus : byte
{
    Open,
    Settled,
    Voided,
}

/// <summary>Where a claim stood at the end of a day. The state holds until the claim's next one.</summary>
/// <param name="Paid">Paid to date, net of recoveries.</param>
/// <param name="Outstanding">The case estimate of what is still to pay. Zero on a closed claim.</param>
/// <param name="Reopenings">Times reopened so far.</param>
public readonly record struct ClaimState(DateOnly Date, ClaimStatus Status, decimal Paid, decimal Outstanding, int Reopenings)
{
    public decimal Incurred => Paid + Outstanding;
}

/// <summary>All of a claim's attributes, as they stood from a day on.</summary>
public readonly record struct DatedAttributes(DateOnly Date, ClaimAttributes Attributes);
