using System.Text.RegularExpressions;
using ClaimsLedger.Claims;
using Npgsql;

namespace ClaimsLedger.Store;

/// <summary>Where a ledger is: in the folder of a private cluster, or on a PostgreSQL server. Its text never holds a password.</summary>
public sealed partial class LedgerAddress
{
    private readonly string shown;

    private LedgerAddress(string shown) => this.shown = shown;

    /// <summary>A private cluster in the user's data folder.</summary>
    /// <exception cref="RefusalException">The user has no home.</exception>
    public static LedgerAddress Default =>
        Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify)
            is { Length: > 0 } data
            ? InFolder(Path.Combine(data, "claimsledger", "ledger"))
            : throw Invalid("This user has no home folder for the default ledger. Give --ledger.");

    /// <summary>The full path of the private cluster, or null for a server.</summary>
    public string? Folder { get; private init; }

    /// <summary>It names a folder in which no ledger has been made yet.</summary>
    public bool IsUnusedFolder => Folder is not null && !Directory.Exists(LedgerFolder.DataOf(Folder));

    internal string? ConnectionString { get; private init; }

    /// <summary>Reads a folder's path, a <c>postgres://</c> URL or an Npgsql connection string.</summary>
    /// <exception cref="RefusalException">It is none of them. The message does not repeat the text, which may hold a password.</exception>
    public static LedgerAddress Parse(string text)
    {
        if (string.IsNullOrWhiteSpace(text))
            throw Invalid("The ledger's address is blank. Give a folder or a postgres:// URL.");
        if (!LooksLikeServer().IsMatch(text))
            return InFolder(text);

        try
        {
            return OnServer(PostgresUrl.SettingsOf(text) ?? new NpgsqlConnectionStringBuilder(text));
        }
        catch (Exception e) when (e is ArgumentException or FormatException or OverflowException or KeyNotFoundException)
        {
            throw Invalid(
                "The ledger's address cannot be read. Write postgres://user:password@host:5432/database?sslmode=require, with "
                + "special characters percent-encoded, or Host=host;Database=database;Username=user;Password=password.");
        }
    }

    public override string ToString() => shown;

    private static LedgerAddress InFolder(string path)
    {
        var folder = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        return new(folder) { Folder = folder };
    }

    private static LedgerAddress OnServer(NpgsqlConnectionStringBuilder settings)
    {
        // Pairs that are parted by spaces, as libpq has them, would all end up in one value, password and all.
        if (settings.Host is not { Length: > 0 } host || $"{host}{settings.Username}{settings.Database}".Contains('='))
            throw new FormatException();
        var user = settings.Username is { } name ? name + "@" : "";
        var place = host.Contains(',') ? host : FormattableString.Invariant($"{host}:{settings.Port}");
        return new($"postgres://{user}{place}/{settings.Database}")
        {
            ConnectionString = settings.ConnectionString,
        };
    }

    private static RefusalException Invalid(string message) => new(RefusalCode.InvalidLedger, message);

    [GeneratedRegex(@"://|^postgres(ql)?:|(^|[;\s])(host|server|database|dbname|password|pwd)\s*=", RegexOptions.IgnoreCase)]
    private static partial Regex LooksLikeServer();
}
