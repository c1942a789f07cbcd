using System.Net.Sockets;
using ClaimsLedger.Claims;
using Npgsql;

namespace ClaimsLedger.Store;

/// <summary>The pool of connections to a ledger's database.</summary>
internal static class LedgerDatabase
{
    public static NpgsqlDataSource At(string connectionString)
    {
        var builder = new NpgsqlDataSourceBuilder(connectionString);
        var settings = builder.ConnectionStringBuilder;
        var overTcp = !Path.IsPathRooted(settings.Host);
        (string Keyword, object Value)[] defaults =
        [
            ("Application Name", "claimsledger"),
            ("Max Auto Prepare", 64),

            // Three processes fit within PostgreSQL's default of 100 connections.
            ("Maximum Pool Size", 30),

            // A statement over ten million events takes as long as it takes. A dead server is found by the keepalives.
            ("Command Timeout", 0),
            ("TCP Keepalive Time", overTcp ? 10 : 0),
            ("TCP Keepalive Interval", overTcp ? 3 : 0),
        ];
        foreach (var (keyword, value) in defaults.Where(setting => !settings.ShouldSerialize(setting.Keyword)))
            settings[keyword] = value;

        return builder.Build();
    }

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
}
