namespace ClaimsLedger.Store;

/// <summary>The keys that seal the dashboard's cookies, which all nodes share. They are only ever added to.</summary>
public sealed class CookieKeys(Ledger ledger)
{
    public async Task<IReadOnlyList<string>> ListAsync(CancellationToken cancellation)
    {
        await using var connection = await ledger.Database.OpenConnectionAsync(cancellation);
        return await connection.Sql("select xml from claimsledger.cookie_keys order by id")
            .RowsAsync(row => row.GetString(0), cancellation).ToListAsync(cancellation);
    }

    /// <summary>Runs what may make the first key, on one node at a time. Each would otherwise make its own, and trust no other.</summary>
    public async Task InTurnAsync(Action mayAddKey, CancellationToken cancellation)
    {
        await using var connection = await ledger.Database.OpenConnectionAsync(cancellation);
        await using var turn = await connection.BeginTransactionAsync(cancellation);
        await connection.Sql($"select {LocalSettings.UnlessFrozen}, pg_advisory_xact_lock({Locks.CookieKeys})").RunAsync(cancellation);
        mayAddKey();
    }

    public async Task AddAsync(string xml, CancellationToken cancellation)
    {
        await using var connection = await ledger.Database.OpenConnectionAsync(cancellation);
        await using var transaction = await connection.BeginDurableAsync(cancellation);
        await connection.Sql("insert into claimsledger.cookie_keys (xml) values ($1)", xml).RunAsync(cancellation);
        await transaction.CommitDurablyAsync();
    }
}
