namespace ClaimsLedger.Store;

/// <summary>
/// A position, and when its event was recorded. After a failover or a restore has lost the newest events, their positions go to
/// other events, with later stamps. So a ledger that still has the mark also has every event before it.
/// </summary>
/// <param name="RecordedAt">Null if there is no event at the position.</param>
public readonly record struct LedgerMark(long Position, DateTimeOffset? RecordedAt);

/// <summary>All the events up to <paramref name="To"/> of each claim that has one after <paramref name="From"/>.</summary>
internal sealed record ChangedClaims(LedgerMark From, LedgerMark To, ILookup<string, Claims.RecordedEvent> Events);
