using System.Diagnostics;
using System.Globalization;
using System.Net.Sockets;

namespace ClaimsLedger.Store;

/// <summary>A PostgreSQL data folder, and the server that runs in it, on a Unix socket inside it and on no network.</summary>
internal sealed class DataFolder(string path)
{
    public const string User = "claimsledger";

    private const string Log = "server.log";
    private const long LongestLog = 10_000_000;
    private const long RoomToStart = 16 << 20;

    private const string Settings = """

        # ClaimsLedger
        listen_addresses = ''
        port = 5432
        shared_buffers = 256MB
        work_mem = 32MB
        max_wal_size = 2GB
        jit = off
        max_parallel_workers_per_gather = 0
        log_checkpoints = off

        """;

    // The server reaches its folder through a descriptor that it inherits. So the folder's path may be too long for a
    // socket, and may lead through parents that the server's user cannot enter. Each of the server's processes also
    // inherits the lock, which tells for certain whether any is left. PostgreSQL refuses to run as root.
    private const string LinuxLauncher = """
        set -e
        exec 9<"$1"
        flock -s 9
        if [ "$(id -u)" != 0 ]; then shift; exec "$@"; fi
        if [ "$(stat -Lc %u "$1")" = 0 ]; then chown -RH postgres: "$1" 2>/dev/null || chown -RH nobody: "$1"; fi
        owner=$(stat -Lc '--reuid=%u --regid=%g' "$1")
        shift
        exec setpriv $owner --clear-groups "$@"
        """;

    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(5);

    // Recovery after a crash in a large import can take minutes.
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);

    /// <summary>There is no room for another file of the write-ahead log.</summary>
    public bool IsDiskFull => new DriveInfo(path).AvailableFreeSpace < RoomToStart;

    /// <summary>The major version of the PostgreSQL that made it.</summary>
    public int? Version =>
        File.Exists(In("PG_VERSION")) ? int.Parse(File.ReadAllText(In("PG_VERSION")), CultureInfo.InvariantCulture) : null;

    private string PathForServer => OperatingSystem.IsLinux() ? "/proc/self/fd/9" : path;

    /// <summary>Fills the folder, which must be empty.</summary>
    /// <param name="version">Null for the one that is found first.</param>
    public async Task InitialiseAsync(int? version)
    {
        string[] access = ["--username", User, "--auth-local=trust", "--auth-host=reject"];
        await RunAsync(version, "initdb", ["--pgdata", PathForServer, .. access, "--encoding=UTF8", "--locale=C", "-k"]);
        await File.AppendAllTextAsync(In("postgresql.conf"), Settings);
    }

    /// <summary>Both servers must be running. The programs are the target's, which can read any older server.</summary>
    public async Task CopyDatabaseToAsync(DataFolder target)
    {
        const string Dump = "upgrade.dump";
        try
        {
            await RunAsync(target.Version, "pg_dump", [.. Login(this), "--format=custom", "--file", $"{PathForServer}/{Dump}"]);
            File.Move(In(Dump), target.In(Dump));
            string[] whole = ["--no-owner", "--no-privileges", "--single-transaction", $"{target.PathForServer}/{Dump}"];
            await target.RunAsync(target.Version, "pg_restore", [.. Login(target), .. whole]);
            await target.RunAsync(target.Version, "vacuumdb", [.. Login(target), "--analyze-only"]);
        }
        finally
        {
            File.Delete(In(Dump));
            File.Delete(target.In(Dump));
        }

        static string[] Login(DataFolder folder) =>
            ["--host", folder.PathForServer, "--port=5432", "--username", User, "--dbname=postgres"];
    }

    /// <summary>Returns when the server takes connections, whatever state a killed command or a crash left it in.</summary>
    public async Task EnsureRunningAsync(CancellationToken cancellation)
    {
        if (await WaitAsync(orUntilReady: true, cancellation))
            return;

        // No process is left, so these are stale, even if the id in them now belongs to another process.
        File.Delete(In("postmaster.pid"));
        File.Delete(In(".s.PGSQL.5432.lock"));
        if (new FileInfo(In(Log)) is { Exists: true, Length: > LongestLog })
            File.Move(In(Log), In(Log + ".old"), overwrite: true);

        // A restored copy may have lost the mode that PostgreSQL insists on.
        if (!OperatingSystem.IsWindows())
            File.SetUnixFileMode(path, PrivateCluster.OwnerOnly);
        await ControlAsync("start", "--log", $"{PathForServer}/{Log}", "--options", $"-k '{PathForServer}'");
        if (!await WaitAsync(orUntilReady: true, CancellationToken.None))
            throw Failure("did not start", "");
    }

    public async Task StopAsync()
    {
        if (!await WaitAsync(orUntilReady: true, CancellationToken.None))
            return;
        await ControlAsync("stop", "--mode=fast");
        await WaitUntilIdleAsync(CancellationToken.None);
    }

    /// <summary>Waits for whatever still runs in the folder to end.</summary>
    public Task WaitUntilIdleAsync(CancellationToken cancellation) => WaitAsync(orUntilReady: false, cancellation);

    /// <returns>True if a server is ready, and false if nothing runs.</returns>
    private async Task<bool> WaitAsync(bool orUntilReady, CancellationToken cancellation)
    {
        for (var start = Stopwatch.GetTimestamp(); IsInUse(); await Task.Delay(Poll, cancellation))
        {
            if (orUntilReady && IsReady())
                return true;
            if (Stopwatch.GetElapsedTime(start) > Patience)
                throw new LedgerException($"PostgreSQL in {path} neither starts nor stops. See {In(Log)}.");
        }

        return false;
    }

    private bool IsInUse()
    {
        using var folder = new FolderHandle(path);
        return !folder.TryLock(exclusive: true) || Answers(folder);
    }

    private bool IsReady()
    {
        const int StatusLine = 7;
        try
        {
            using var folder = new FolderHandle(path);
            return File.ReadLines(In("postmaster.pid")).ElementAtOrDefault(StatusLine)?.Trim() == "ready" && Answers(folder);
        }
        catch (FileNotFoundException)
        {
            return false;
        }
    }

    private static bool Answers(FolderHandle folder)
    {
        try
        {
            using var socket = new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
            socket.Connect(new UnixDomainSocketEndPoint($"{folder.ShortPath}/.s.PGSQL.5432"));
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }

    // pg_ctl looks ten times a second, which each command would pay for twice. With the lock, we can wait more closely.
    private Task ControlAsync(params string[] arguments) =>
        RunAsync(
            Version, "pg_ctl", ["--pgdata", PathForServer, .. arguments, "--silent", OperatingSystem.IsLinux() ? "--no-wait" : "--wait"]);

    private async Task RunAsync(int? version, string program, string[] arguments)
    {
        string[] command = [Path.Combine(PostgresPrograms.Find(version), program), .. arguments];
        if (OperatingSystem.IsLinux())
            command = ["/bin/sh", "-c", LinuxLauncher, "sh", path, .. command];
        var start = new ProcessStartInfo(command[0], command[1..])
        {
            WorkingDirectory = "/",
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // PGPORT and the like are meant for other servers, and the user's secrets are not this one's to hold.
        start.Environment.Clear();
        start.Environment["PATH"] = "/usr/sbin:/usr/bin:/sbin:/bin:" + Environment.GetEnvironmentVariable("PATH");
        start.Environment["LC_ALL"] = "C";
        start.Environment["TZ"] = "UTC";

        using var process = Process.Start(start)!;
        var output = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        if (process.ExitCode != 0)
            throw Failure($"failed in {program}", output[1].Trim());
    }

    private LedgerException Failure(string what, string detail)
    {
        // A server that has no room cannot even log that.
        if (IsDiskFull)
            return new LedgerException($"The disk is full. Free some space beside {path}, and try again. Nothing is lost.");

        var log = File.Exists(In(Log)) ? File.ReadLines(In(Log)).TakeLast(4) : [];
        return new LedgerException(string.Join('\n', [$"PostgreSQL in {path} {what}. {detail}".TrimEnd(), .. log]));
    }

    private string In(string name) => Path.Combine(path, name);
}
