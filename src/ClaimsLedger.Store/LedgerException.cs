using System.Net.Sockets;
using Npgsql;

namespace ClaimsLedger.Store;

/// <summary>The ledger cannot do its work, through no fault of the request. The message says why, and holds no password.</summary>
public sealed class LedgerException(string message, Exception? cause = null) : Exception(message, cause)
{
    private const string EndedAsFrozen = "25P03";

    /// <summary>The database was away, full or overloaded, so the same request may succeed later.</summary>
    /// <remarks>Npgsql lets the bare socket error through when a host's name does not resolve, as a stopped container's does not.</remarks>
    public static bool IsOutage(Exception? failure) =>
        failure is NpgsqlException { IsTransient: true } or SocketException or PostgresException { SqlState: EndedAsFrozen }
        || (failure is not null && IsOutage(failure.InnerException));
}
