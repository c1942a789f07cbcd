using System.Diagnostics;

namespace ClaimsLedger.Store;

/// <summary>One run of one of PostgreSQL's programs, on a data folder.</summary>
/// <param name="version">The major version, or null for the one that is found first.</param>
internal sealed class ServerProgram(string dataFolder, int? version, string name)
{
    // The server reaches its folder through a descriptor that it inherits. So the folder's path may be too long for a
    // socket, and may lead through parents that the server's user cannot enter. Each of the server's processes also
    // inherits the lock, which tells for certain whether any is left. PostgreSQL refuses to run as root.
    private const string LinuxLauncher = """
        set -e
        exec 9<"$1"
        flock -s 9
        if [ "$(id -u)" != 0 ]; then shift 2; exec "$@"; fi
        if [ "$(stat -Lc %u "$1")" = 0 ]; then chown -RH postgres: "$1" 2>/dev/null || chown -RH nobody: "$1"; fi
        if [ -n "$2" ] && [ "$(stat -c %u "$2")" = 0 ]; then chown -R "$(stat -Lc %u:%g "$1")" "$2"; fi
        owner=$(stat -Lc '--reuid=%u --regid=%g' "$1")
        shift 2
        exec setpriv $owner --clear-groups "$@"
        """;

    // On Windows a server inherits the pipes of the program that starts it, so they stay open after that has ended.
    private static readonly TimeSpan LastWords = TimeSpan.FromSeconds(2);

    public string Name => name;

    /// <summary>A temporary folder that the program needs too.</summary>
    public string? Lent { get; init; }

    public string? Password { get; init; }

    /// <summary>The name by which the program knows a data folder.</summary>
    public static string NameFor(string dataFolder) => OperatingSystem.IsLinux() ? "/proc/self/fd/9" : dataFolder;

    /// <returns>What it said if it failed, and else null.</returns>
    public async Task<string?> RunAsync(params string[] arguments)
    {
        string[] command = [PostgresPrograms.PathOf(PostgresPrograms.Find(version), name), .. arguments];
        if (OperatingSystem.IsLinux())
            command = ["/bin/sh", "-c", LinuxLauncher, "sh", dataFolder, Lent ?? "", .. command];
        var start = new ProcessStartInfo(command[0], command[1..])
        {
            WorkingDirectory = OperatingSystem.IsWindows() ? Environment.SystemDirectory : "/",
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,

            // On Windows that keeps the user's Ctrl+C from reaching the server.
            CreateNoWindow = true,
        };
        SetEnvironment(start.Environment);

        using var process = Process.Start(start)!;
        var (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        if (process.ExitCode == 0)
            return null;
        await Task.WhenAny(Task.WhenAll(output, errors), Task.Delay(LastWords));
        return errors.IsCompletedSuccessfully ? (await errors).Trim() : "";
    }

    // PGPORT and the like are meant for other servers, and the user's secrets are not this one's to hold.
    private void SetEnvironment(IDictionary<string, string?> environment)
    {
        string[] kept = OperatingSystem.IsWindows() ? ["PATH", "SYSTEMROOT", "COMSPEC", "TEMP", "TMP"] : ["PATH"];
        foreach (var variable in environment.Keys.Except(kept, StringComparer.OrdinalIgnoreCase).ToList())
            environment.Remove(variable);
        if (!OperatingSystem.IsWindows())
            environment["PATH"] = "/usr/sbin:/usr/bin:/sbin:/bin:" + Environment.GetEnvironmentVariable("PATH");
        environment["LC_ALL"] = "C";
        environment["TZ"] = "UTC";
        if (Password is not null)
            environment["PGPASSWORD"] = Password;
    }
}
