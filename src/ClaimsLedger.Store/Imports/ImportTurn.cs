using Npgsql;
using static System.FormattableString;

namespace ClaimsLedger.Store;

/// <summary>
/// Imports run one at a time. One that is suspended looks just like one that reads a slow file, so it is never ended from here.
/// The one that waits for it gives up, and says whom it waited for.
/// </summary>
internal static class ImportTurn
{
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(30);

    private const string Holder = $"""
        select pid from pg_locks
        where locktype = 'advisory' and granted and (classid::bigint, objid::bigint, objsubid) = ({Locks.Import}, 2)
          and database = (select oid from pg_database where datname = current_database())
        """;

    /// <summary>The turn lasts as long as the connection's transaction.</summary>
    /// <exception cref="LedgerException">Another import has kept it for too long.</exception>
    public static async Task TakeAsync(NpgsqlConnection connection, TimeSpan patience, CancellationToken cancellation)
    {
        var holder = await connection.Sql(Holder).ScalarAsync<int?>(cancellation);
        var take = Invariant($"""
            set local lock_timeout = {(long)patience.TotalMilliseconds};
            select pg_advisory_xact_lock({Locks.Import});
            set local lock_timeout = 0
            """);
        try
        {
            await connection.Sql(take).RunAsync(cancellation);
        }
        catch (PostgresException e) when (e.SqlState == PostgresErrorCodes.LockNotAvailable)
        {
            var session = holder is null ? "" : Invariant($" Its session is PostgreSQL's process {holder}.");
            throw new LedgerException(
                Invariant($"Another import has held the ledger for {patience.TotalMinutes:0} minutes, and this one has stored nothing.")
                + $"{session} Let it finish, or stop it, and try again.",
                e);
        }
    }
}
