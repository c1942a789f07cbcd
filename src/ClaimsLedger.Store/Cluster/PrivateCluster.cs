using ClaimsLedger.Claims;
using Npgsql;

namespace ClaimsLedger.Store;

/// <summary>
/// One process's share in the PostgreSQL cluster of a ledger's folder. The first one in starts the server, and the last
/// one out stops it.
/// </summary>
/// <remarks>
/// Two locks do this, and both die with their process. The one on the folder lets one process at a time come or go. The
/// one on <see cref="Marker"/> is shared by all who are in.
/// </remarks>
internal sealed class PrivateCluster : IAsyncDisposable
{
    public const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;

    private const string Marker = "claimsledger";
    private const string Data = "postgres";

    private readonly string folder;
    private readonly FolderHandle users;
    private readonly FolderHandle socketFolder;
    private readonly DataFolder data;
    private bool left;

    private PrivateCluster(string folder)
    {
        this.folder = folder;
        users = new FolderHandle(Path.Combine(folder, Marker));
        socketFolder = new FolderHandle(DataPath(folder));
        data = new DataFolder(DataPath(folder));
    }

    /// <summary>Good within this process only.</summary>
    public string ConnectionString =>
        new NpgsqlConnectionStringBuilder { Host = socketFolder.ShortPath, Port = 5432, Username = DataFolder.User, Database = "postgres" }
            .ConnectionString;

    public bool IsDiskFull => data.IsDiskFull;

    /// <summary>The data folder, which also holds the socket.</summary>
    public static string DataPath(string folder) => Path.Combine(folder, Marker, Data);

    /// <exception cref="RefusalException">The folder cannot be made, or holds something other than a ledger.</exception>
    public static async Task<PrivateCluster> JoinAsync(string folder, CancellationToken cancellation)
    {
        try
        {
            // Without PostgreSQL, nothing should be left behind.
            if (!Directory.Exists(folder))
                PostgresPrograms.Find(version: null);
            CreatePrivate(folder);
            using var gate = new FolderHandle(folder);
            await gate.LockAsync(exclusive: true, cancellation);
            if (!Directory.Exists(DataPath(folder)))
                await CreateClusterAsync(folder, cancellation);
            await new DataFolder(DataPath(folder)).EnsureRunningAsync(cancellation);

            var cluster = new PrivateCluster(folder);
            await cluster.users.LockAsync(exclusive: false, CancellationToken.None);
            return cluster;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new RefusalException(RefusalCode.InvalidLedger, $"Cannot keep a ledger in {folder}: {e.Message}", e);
        }
    }

    /// <summary>Starts the server again if it has died.</summary>
    public async Task ReviveAsync(CancellationToken cancellation)
    {
        using var gate = new FolderHandle(folder);
        await gate.LockAsync(exclusive: true, cancellation);
        await data.EnsureRunningAsync(cancellation);
    }

    public async ValueTask DisposeAsync()
    {
        if (Interlocked.Exchange(ref left, true))
            return;

        // The share is given up before the gate, or two who leave together could each count on the other.
        using var gate = new FolderHandle(folder);
        await gate.LockAsync(exclusive: true, CancellationToken.None);
        using (users)
        using (socketFolder)
        {
            if (users.TryLock(exclusive: true))
                await data.StopAsync();
        }
    }

    // The cluster gets its name only once it is whole, so a first use that is killed leaves nothing half made.
    private static async Task CreateClusterAsync(string folder, CancellationToken cancellation)
    {
        var (marker, draft) = (Path.Combine(folder, Marker), DataPath(folder) + ".new");
        var lostAndFound = Path.Combine(folder, "lost+found");
        var entries = Directory.EnumerateFileSystemEntries(folder)
            .Concat(Directory.Exists(marker) ? Directory.GetFileSystemEntries(marker) : []);
        if (!entries.All(entry => Directory.Exists(entry) && (entry == marker || entry == draft || entry == lostAndFound)))
        {
            throw new RefusalException(
                RefusalCode.InvalidLedger, $"{folder} is not empty, and is not a ledger. Give a new or an empty folder.");
        }

        if (Directory.Exists(draft))
        {
            await new DataFolder(draft).WaitUntilIdleAsync(cancellation);
            if (Directory.Exists(draft))
                Directory.Delete(draft, recursive: true);
        }

        CreatePrivate(marker);
        CreatePrivate(draft);
        await new DataFolder(draft).InitialiseAsync(version: null);
        Directory.Move(draft, DataPath(folder));
    }

    internal static void CreatePrivate(string path)
    {
        if (OperatingSystem.IsWindows())
        {
            throw new RefusalException(
                RefusalCode.InvalidLedger, "A ledger in a folder needs Linux or macOS. On Windows, give a postgres:// URL.");
        }

        Directory.CreateDirectory(path, OwnerOnly);
    }
}
