namespace ClaimsLedger.Store;

/// <summary>The arguments of each advisory lock. The first spells "CLMS", which keeps them apart from other programs' locks.</summary>
internal static class Locks
{
    public const string Migration = Space + "1";
    public const string Append = Space + "2";
    public const string Import = Space + "3";
    public const string Projection = Space + "4";

    /// <summary>Has the server end the transaction of a holder that has frozen, so that the others can go on.</summary>
    public const string UnlessFrozen = "set local idle_in_transaction_session_timeout = '60s'";

    private const string Space = "1129074003, ";
}
