namespace ClaimsLedger.Claims;

/// <summary>An event with the ledger's own stamps: its place in the order of recording, and the time of that.</summary>
public sealed record RecordedEvent(ClaimEvent Event, long Position, DateTimeOffset RecordedAt);
