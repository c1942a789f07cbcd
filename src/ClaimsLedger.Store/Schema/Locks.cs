namespace ClaimsLedger.Store;

/// <summary>The arguments of each advisory lock. The first spells "CLMS", which keeps them apart from other programs' locks.</summary>
internal static class Locks
{
    public const string Migration = Space + "1";
    public const string Append = Space + "2";
    public const string Import = Space + "3";
    public const string Projection = Space + "4";
    public const string Rejections = Space + "21";
    public const string CookieKeys = Space + "22";

    /// <summary>The one number by which Marten elects the projecting node. Its default is that of every other Marten program.</summary>
    public const int Election = 1129074003;

    private const string Space = "1129074003, ";
}
