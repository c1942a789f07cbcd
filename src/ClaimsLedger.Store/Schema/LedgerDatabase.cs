using System.Net.Sockets;
using ClaimsLedger.Claims;
using Npgsql;

namespace ClaimsLedger.Store;

/// <summary>The pool of connections to a ledger's database.</summary>
internal static class LedgerDatabase
{
    /// <param name="cluster">The private cluster that it leads to, if it does.</param>
    public static NpgsqlDataSource At(string connectionString, PrivateCluster? cluster = null)
    {
        var builder = new NpgsqlDataSourceBuilder(connectionString);
        cluster?.Guard(builder);
        var settings = builder.ConnectionStringBuilder;
        var overTcp = !Path.IsPathRooted(settings.Host);
        (string Keyword, object Value)[] defaults =
        [
            ("Application Name", "claimsledger"),
            ("Max Auto Prepare", 64),

            // PgBouncer's usual pool. A connection that lies idle keeps a place in it from the other processes, so it soon goes.
            ("Maximum Pool Size", 20),
            ("Connection Idle Lifetime", 20),
            ("Connection Pruning Interval", 5),

            // Which of several hosts is the primary is not taken on trust for long.
            ("Host Recheck Seconds", 1),

            // A statement over ten million events takes as long as it takes. A dead server is found by the keepalives.
            ("Command Timeout", 0),
            ("TCP Keepalive Time", overTcp ? 10 : 0),
            ("TCP Keepalive Interval", overTcp ? 3 : 0),
        ];
        foreach (var (keyword, value) in defaults.Where(setting => !settings.ShouldSerialize(setting.Keyword)))
            settings[keyword] = value;

        var target = TargetOf(settings.TargetSessionAttributes);
        settings.TargetSessionAttributes = null;
        return settings.Host!.Contains(',') ? builder.BuildMultiHost().WithTargetSession(target) : builder.Build();
    }

    /// <summary>A session stays read-only after its database has been made writable again, so each is closed after its use.</summary>
    public static void ForgetReadOnlySessions(this NpgsqlDataSource database) => database.Clear();

    /// <summary>Opens a connection, and says in a user's words what keeps it from opening.</summary>
    public static async Task<NpgsqlConnection> FirstConnectionAsync(
        NpgsqlDataSource database, LedgerAddress address, CancellationToken cancellation)
    {
        try
        {
            return await database.OpenConnectionAsync(cancellation);
        }
        catch (PostgresException e) when (e.SqlState == PostgresErrorCodes.InvalidCatalogName)
        {
            throw new RefusalException(
                RefusalCode.InvalidLedger, $"The database of {address} does not exist. Create it first, with createdb.", e);
        }
        catch (Exception e) when (e is NpgsqlException or SocketException)
        {
            var cause = e is PostgresException refusal ? refusal.MessageText : e.GetBaseException().Message;
            throw new LedgerException($"Cannot connect to {address}: {cause.TrimEnd('.')}.", e);
        }
    }

    // Left to take any host, Npgsql would send writes to a standby.
    private static TargetSessionAttributes TargetOf(string? given) => given is null or "any"
        ? TargetSessionAttributes.Primary
        : Enum.Parse<TargetSessionAttributes>(given.Replace("-", ""), ignoreCase: true);
}
