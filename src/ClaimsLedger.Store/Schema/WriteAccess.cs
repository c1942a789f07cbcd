namespace ClaimsLedger.Store;

/// <summary>Says whether a ledger that answers can also store events.</summary>
public sealed class WriteAccess(Ledger ledger)
{
    private const string Select = """
        select current_setting('transaction_read_only')::boolean,
               exists (select from pg_stat_activity
                       where datname = current_database() and wait_event = 'SyncRep' and query_start < clock_timestamp() - $1)
        """;

    private static readonly TimeSpan LongestReplication = TimeSpan.FromSeconds(5);

    /// <summary>What keeps events from being stored, or null. It writes nothing, and waits for no lock.</summary>
    public async Task<string?> FaultAsync(CancellationToken cancellation)
    {
        await using var connection = await ledger.Database.OpenConnectionAsync(cancellation);
        var (isReadOnly, awaitsStandby) = await connection.Sql(Select, LongestReplication)
            .RowsAsync(row => (row.GetBoolean(0), row.GetBoolean(1)), cancellation)
            .SingleAsync(cancellation);
        if (!isReadOnly)
            return awaitsStandby ? "A commit is waiting for a synchronous standby that does not answer." : null;

        ledger.Database.ForgetReadOnlySessions();
        return "The ledger's database is read-only.";
    }

    /// <summary>Takes a turn as an append does, and commits a write. It returns only if that worked.</summary>
    /// <exception cref="LedgerException">The database is away, full or read-only.</exception>
    public Task ProveAsync(CancellationToken cancellation) => new Append(ledger.Database, [], marten: null).CommitAsync(cancellation);
}
