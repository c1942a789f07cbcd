using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace ClaimsLedger.Store;

/// <summary>Finds the folder of PostgreSQL's server programs, which most systems keep off the path.</summary>
internal static partial class PostgresPrograms
{
    private const string Variable = "CLAIMSLEDGER_POSTGRES_BIN";

    // Homebrew and winget have a package for each version, and none for the newest.
    private const int SuggestedVersion = 17;

    private static readonly ConcurrentDictionary<string, int?> Versions = [];

    /// <summary>The folders that hold the programs: those that the user names, or else the system's, newest version first.</summary>
    public static IEnumerable<string> Installed() =>
        Candidates().Where(folder => File.Exists(PathOf(folder, "initdb")) && File.Exists(PathOf(folder, "pg_ctl")));

    public static string PathOf(string folder, string program) =>
        Path.Combine(folder, program + (OperatingSystem.IsWindows() ? ".exe" : ""));

    /// <param name="version">The major version that an existing cluster needs, or null for a new one.</param>
    /// <exception cref="LedgerException">They are not installed. The message names the command that installs them.</exception>
    public static string Find(int? version) =>
        Installed().FirstOrDefault(folder => version is null || (VersionOf(folder) ?? version) == version)
        ?? throw new LedgerException(
            (version is null
                ? "A ledger in a folder needs PostgreSQL's server programs, which are not installed."
                : FormattableString.Invariant($"This ledger was made by PostgreSQL {version}, which is not installed.")
                    + " With it beside a newer one, 'claimsledger upgrade' moves the ledger across.")
            + $" Run this, then try again:\n  {InstallCommand(version)}\n"
            + $"If they are in an unusual place, set {Variable} to the folder of initdb. With --events FILE, no database is needed.");

    /// <exception cref="LedgerException">None is installed.</exception>
    public static int NewestVersion() =>
        Installed().Max(VersionOf) ?? throw new LedgerException($"The PostgreSQL in {Find(version: null)} does not say its version.");

    private static IEnumerable<string> Candidates()
    {
        if (Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } chosen)
            return chosen.Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries).Select(Path.GetFullPath);

        return Packaged().Where(place => Directory.Exists(place.Parent))
            .SelectMany(place => Directory.GetDirectories(place.Parent, place.Pattern))
            .Select(folder => Path.Combine(folder, "bin"))
            .OrderByDescending(VersionOf)
            .Concat((Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Where(Path.IsPathRooted));
    }

    private static (string Parent, string Pattern)[] Packaged() => OperatingSystem.IsWindows()
        ? [(Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.ProgramFiles), "PostgreSQL"), "*")]
        :
        [
            ("/usr/lib/postgresql", "*"), ("/usr", "pgsql-*"), ("/opt/homebrew/opt", "postgresql*"), ("/usr/local/opt", "postgresql*"),
            ("/Applications/Postgres.app/Contents/Versions", "*"), ("/Library/PostgreSQL", "*"),
        ];

    private static int? VersionOf(string folder) => Versions.GetOrAdd(
        folder, _ => NumberIn(VersionInPath().Match(folder)) ?? NumberIn(VersionInBanner().Match(BannerOf(folder))));

    private static int? NumberIn(Match match) => match.Success ? int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture) : null;

    private static string BannerOf(string folder)
    {
        try
        {
            using var process = Process.Start(new ProcessStartInfo(PathOf(folder, "pg_ctl"), "--version")
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            })!;
            return process.StandardOutput.ReadToEnd();
        }
        catch (System.ComponentModel.Win32Exception)
        {
            return "";
        }
    }

    private static string InstallCommand(int? version)
    {
        var sudo = Environment.IsPrivilegedProcess ? "" : "sudo ";
        string Package(string mark) => version is null ? "postgresql" : FormattableString.Invariant($"postgresql{mark}{version}");
        var current = version ?? SuggestedVersion;
        return OperatingSystem.IsWindows() ? FormattableString.Invariant($"winget install PostgreSQL.PostgreSQL.{current}")
            : OperatingSystem.IsMacOS() ? FormattableString.Invariant($"brew install postgresql@{current}")
            : File.Exists("/usr/bin/dnf") ? $"{sudo}dnf install {Package("")}-server"
            : File.Exists("/usr/bin/zypper") ? $"{sudo}zypper install {Package("")}-server"
            : File.Exists("/usr/bin/pacman") ? $"{sudo}pacman -S postgresql"
            : File.Exists("/sbin/apk") ? $"{sudo}apk add {Package("")} setpriv"
            : $"{sudo}apt-get install {Package("-")}";
    }

    [GeneratedRegex(@"(?:postgresql[/\\@]|pgsql-)([0-9]{1,3})[/\\]bin$", RegexOptions.IgnoreCase)]
    private static partial Regex VersionInPath();

    [GeneratedRegex(@"\(PostgreSQL\) ([0-9]{1,3})")]
    private static partial Regex VersionInBanner();
}
