using System.Diagnostics;
using System.Globalization;
using System.Net.Sockets;
using static System.FormattableString;

namespace ClaimsLedger.Store;

/// <summary>A PostgreSQL data folder of a ledger, and the server that runs in it.</summary>
internal sealed class DataFolder(string path, LedgerFolder ledger)
{
    public const string User = "claimsledger";

    private const string Log = "server.log";
    private const string SocketLock = ".s.PGSQL.5432.lock";
    private const long LongestLog = 10_000_000;
    private const long RoomToStart = 16 << 20;

    private const string Settings = """

        # ClaimsLedger
        listen_addresses = ''
        unix_socket_directories = ''
        port = 5432
        shared_buffers = 256MB
        work_mem = 32MB
        max_wal_size = 2GB
        jit = off
        max_parallel_workers_per_gather = 0
        log_checkpoints = off

        """;

    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(5);

    // Recovery after a crash in a large import can take minutes.
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);

    private readonly PidFile pidFile = new(path);

    public DataFolder(LedgerFolder ledger)
        : this(ledger.Data, ledger)
    {
    }

    /// <summary>There is no room for another file of the write-ahead log.</summary>
    public bool IsDiskFull => !path.StartsWith(@"\\", StringComparison.Ordinal) && new DriveInfo(path).AvailableFreeSpace < RoomToStart;

    /// <summary>The major version of the PostgreSQL that made it.</summary>
    public int? Version =>
        File.Exists(In("PG_VERSION")) ? int.Parse(File.ReadAllText(In("PG_VERSION")), CultureInfo.InvariantCulture) : null;

    /// <summary>That of the running server. Null if its socket is in this folder.</summary>
    public Endpoint? Endpoint => HasSocketInside ? null : Endpoint.RecordedIn(path);

    private bool HasSocketInside => ledger.Form == ClusterForm.SocketInFolder;

    private string PathForServer => ServerProgram.NameFor(path);

    /// <summary>Fills the folder, which must be empty.</summary>
    /// <param name="version">Null for the one that is found first.</param>
    public async Task InitialiseAsync(int? version)
    {
        string[] cluster = ["--pgdata", PathForServer, "--username", User, "--encoding=UTF8", "--locale=C", "-k"];
        if (ledger.Password is { } password)
            await InitialiseWithPasswordAsync(version, cluster, password);
        else
            await RunAsync(new(path, version, "initdb"), [.. cluster, "--auth-local=trust", "--auth-host=reject"]);
        await File.AppendAllTextAsync(In("postgresql.conf"), Settings);
    }

    /// <summary>Both servers must be running. The programs are the target's, which can read any older server.</summary>
    public async Task CopyDatabaseToAsync(DataFolder target)
    {
        const string Dump = "upgrade.dump";
        try
        {
            await RunClientAsync(target.Version, "pg_dump", "--format=custom", "--file", $"{PathForServer}/{Dump}");
            File.Move(In(Dump), target.In(Dump));
            string[] whole = ["--no-owner", "--no-privileges", "--single-transaction", $"{target.PathForServer}/{Dump}"];
            await target.RunClientAsync(target.Version, "pg_restore", whole);
            await target.RunClientAsync(target.Version, "vacuumdb", "--analyze-only");
        }
        finally
        {
            File.Delete(In(Dump));
            File.Delete(target.In(Dump));
        }
    }

    /// <summary>Returns when the server takes connections, whatever state a killed command or a crash left it in.</summary>
    public async Task EnsureRunningAsync(CancellationToken cancellation)
    {
        if (await WaitAsync(orUntilReady: true, cancellation))
            return;

        // No process is left, so these are stale, even if the id in them now belongs to another process.
        var endpoint = HasSocketInside ? null : Endpoint.Choose(path, ledger.Form);
        var socketFolder = endpoint is { IsSocket: true } ? endpoint.Host : null;
        pidFile.Delete();
        File.Delete(Path.Combine(socketFolder ?? path, SocketLock));
        if (new FileInfo(In(Log)) is { Exists: true, Length: > LongestLog })
            File.Move(In(Log), In(Log + ".old"), overwrite: true);

        // A restored copy may have lost the mode that PostgreSQL insists on.
        if (!OperatingSystem.IsWindows())
            File.SetUnixFileMode(path, PrivateFolder.OwnerOnly);
        var listening = endpoint is { IsSocket: false }
            ? Invariant($"-h {endpoint.Host} -p {endpoint.Port}")
            : $"-k '{socketFolder ?? PathForServer}'";
        await ControlAsync(socketFolder, "start", "--log", $"{PathForServer}/{Log}", "--options", listening);
        if (!await WaitAsync(orUntilReady: true, CancellationToken.None))
            throw Failure("did not start", "");
    }

    public async Task StopAsync()
    {
        if (await WaitAsync(orUntilReady: true, CancellationToken.None))
        {
            await ControlAsync(lent: null, "stop", "--mode=fast");
            await WaitUntilIdleAsync(CancellationToken.None);
        }

        if (Endpoint is { } endpoint && endpoint.IsFor(path))
            endpoint.Release();
    }

    /// <summary>Waits for whatever still runs in the folder to end.</summary>
    public Task WaitUntilIdleAsync(CancellationToken cancellation) => WaitAsync(orUntilReady: false, cancellation);

    // initdb takes a password only from a file, which cannot be in the folder that it is to fill.
    private async Task InitialiseWithPasswordAsync(int? version, string[] cluster, string password)
    {
        var lent = PrivateFolder.CreateTemporary();
        try
        {
            var file = Path.Combine(lent, "password");
            await File.WriteAllTextAsync(file, password);
            await RunAsync(new(path, version, "initdb") { Lent = lent }, [.. cluster, "--auth=scram-sha-256", "--pwfile", file]);
        }
        finally
        {
            Directory.Delete(lent, recursive: true);
        }
    }

    /// <returns>True if a server is ready, and false if nothing runs.</returns>
    private async Task<bool> WaitAsync(bool orUntilReady, CancellationToken cancellation)
    {
        for (var start = Stopwatch.GetTimestamp(); IsInUse(); await Task.Delay(Poll, cancellation))
        {
            if (orUntilReady && pidFile.SaysReady && (!HasSocketInside || AnswersInside()))
                return true;
            if (Stopwatch.GetElapsedTime(start) > Patience)
                throw new LedgerException($"PostgreSQL in {path} neither starts nor stops. See {In(Log)}.");
        }

        return false;
    }

    /// <exception cref="LedgerException">It is a copy of a folder whose server runs, and would be taken for that one.</exception>
    private bool IsInUse()
    {
        if (HasSocketInside)
            return IsLockedByServer() || AnswersInside();
        if (!pidFile.IsOfLiveServer)
            return false;
        if (Endpoint is not { } endpoint || endpoint.IsFor(path))
            return true;
        throw new LedgerException(
            $"The server that {path} names runs in {endpoint.Folder}. If that is the same folder, give the ledger by that path. "
            + "If this is a copy, it was made while the ledger was in use, and may not be whole. Copy it again once it is not.");
    }

    private bool IsLockedByServer()
    {
        using var folder = new FolderHandle(path);
        return !folder.TryLock(exclusive: true);
    }

    private bool AnswersInside()
    {
        try
        {
            using var folder = new FolderHandle(path);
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
    private Task ControlAsync(string? lent, params string[] arguments)
    {
        string[] waiting = HasSocketInside ? ["--no-wait"] : ["--wait", Invariant($"--timeout={Patience.TotalSeconds}")];
        return RunAsync(new(path, Version, "pg_ctl") { Lent = lent }, [.. arguments, "--pgdata", PathForServer, "--silent", .. waiting]);
    }

    private Task RunClientAsync(int? version, string program, params string[] arguments)
    {
        var (host, port) = (Endpoint?.Host ?? PathForServer, Endpoint?.Port ?? Endpoint.UsualPort);
        string[] login = ["--host", host, Invariant($"--port={port}"), "--username", User, "--dbname=postgres"];
        return RunAsync(new(path, version, program) { Password = ledger.Password }, [.. login, .. arguments]);
    }

    private async Task RunAsync(ServerProgram program, string[] arguments)
    {
        if (await program.RunAsync(arguments) is { } complaint)
            throw Failure($"failed in {program.Name}", complaint);
    }

    private LedgerException Failure(string what, string detail)
    {
        // A server that has no room cannot even log that.
        if (IsDiskFull)
            return new LedgerException($"The disk is full. Free some space beside {path}, and try again. Nothing is lost.");

        var log = PidFile.LinesOf(In(Log)).TakeLast(4);
        return new LedgerException(string.Join('\n', [$"PostgreSQL in {path} {what}. {detail}".TrimEnd(), .. log]));
    }

    private string In(string name) => Path.Combine(path, name);
}
