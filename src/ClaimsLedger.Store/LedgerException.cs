using System.Net.Sockets;
using Npgsql;

namespace ClaimsLedger.Store;

/// <summary>The ledger cannot do its work, through no fault of the request. The message says why, and holds no password.</summary>
public sealed class LedgerException(string message, Exception? cause = null) : Exception(message, cause)
{
    private const string EndedAsFrozen = "25P03";

    // Npgsql has no type for it: none of several hosts is the primary, as in the middle of a failover.
    private const string NoPrimary = "No suitable host was found";

    /// <summary>The database was away, full, read-only or overloaded, so the same request may succeed later.</summary>
    public static bool IsOutage(Exception? failure) => failure switch
    {
        null => false,
        NpgsqlException { IsTransient: true } => true,

        // Npgsql lets the bare socket error through when a host's name does not resolve, as a stopped container's does not.
        SocketException => true,

        // PgBouncer reports whatever keeps it from a server as a violation of the protocol.
        PostgresException { SqlState: EndedAsFrozen or PostgresErrorCodes.ProtocolViolation } => true,
        NpgsqlException when failure.Message.StartsWith(NoPrimary, StringComparison.Ordinal) => true,
        _ => IsReadOnly(failure) || IsOutage(failure.InnerException),
    };

    internal static bool IsReadOnly(Exception failure) =>
        failure.GetBaseException() is PostgresException { SqlState: PostgresErrorCodes.ReadOnlySqlTransaction };
}
