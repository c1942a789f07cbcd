using Npgsql;

namespace ClaimsLedger.Store;

/// <summary>
/// Frees the appenders' lock from a writer that froze in the middle of its <c>COPY</c>. PostgreSQL ends a transaction that is
/// idle by itself, but none of its timeouts reaches one that is waiting for more rows.
/// </summary>
internal static class FrozenWriters
{
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    // Another role's sessions show no wait event, and so are never chosen.
    private const string End = $"""
        select pg_terminate_backend(pid) from pg_locks join pg_stat_activity using (pid)
        where locktype = 'advisory' and granted and (classid::bigint, objid::bigint, objsubid) = ({Locks.Append}, 2)
          and datname = current_database() and wait_event = 'ClientRead' and state_change < clock_timestamp() - $1
        """;

    /// <returns>Whether it ended the session of one, whose events are then not stored.</returns>
    public static async Task<bool> EndAsync(NpgsqlDataSource database, TimeSpan frozenFor, CancellationToken cancellation)
    {
        await using var connection = await database.OpenConnectionAsync(cancellation);
        return await connection.Sql(End, frozenFor).ScalarAsync<bool>(cancellation);
    }
}
