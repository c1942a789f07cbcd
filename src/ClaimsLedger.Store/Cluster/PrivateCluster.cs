using ClaimsLedger.Claims;
using Npgsql;

namespace ClaimsLedger.Store;

/// <summary>
/// One process's share in the PostgreSQL cluster of a ledger's folder. The first one in starts the server, and the last
/// one out stops it. The two locks of the <see cref="LedgerFolder"/> do this, and both die with their process.
/// </summary>
internal sealed class PrivateCluster : IAsyncDisposable
{
    private readonly LedgerFolder folder;
    private readonly FolderLock users;
    private readonly DataFolder data;
    private readonly Endpoint? endpoint;
    private readonly FolderHandle? socketFolder;
    private bool left;

    private PrivateCluster(LedgerFolder folder)
    {
        this.folder = folder;
        users = folder.OpenUsers();
        data = new DataFolder(folder);
        endpoint = data.Endpoint;
        socketFolder = endpoint is null ? new FolderHandle(folder.Data) : null;
    }

    /// <summary>Good within this process only.</summary>
    public string ConnectionString => new NpgsqlConnectionStringBuilder
    {
        Host = endpoint?.Host ?? socketFolder!.ShortPath,
        Port = endpoint?.Port ?? Endpoint.UsualPort,
        Username = DataFolder.User,
        Password = folder.Password,
        Database = "postgres",
    }.ConnectionString;

    public bool IsDiskFull => data.IsDiskFull;

    /// <exception cref="RefusalException">The folder cannot be made, or holds something other than a ledger.</exception>
    public static async Task<PrivateCluster> JoinAsync(string path, CancellationToken cancellation)
    {
        try
        {
            // Without PostgreSQL, nothing should be left behind.
            var folder = new LedgerFolder(path);
            if (!Directory.Exists(folder.Data))
                PostgresPrograms.Find(version: null);
            folder.Prepare();

            using var gate = folder.OpenGate();
            await gate.LockAsync(exclusive: true, cancellation);
            if (!Directory.Exists(folder.Data))
                await CreateClusterAsync(folder, cancellation);
            await new DataFolder(folder).EnsureRunningAsync(cancellation);

            var cluster = new PrivateCluster(folder);
            await cluster.users.LockAsync(exclusive: false, CancellationToken.None);
            return cluster;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new RefusalException(RefusalCode.InvalidLedger, $"Cannot keep a ledger in {path}: {e.Message}", e);
        }
    }

    /// <summary>Another user may take the port of a server that has died, and must get neither the password nor any event.</summary>
    public void Guard(NpgsqlDataSourceBuilder connections)
    {
        if (folder.Password is not { } password)
            return;
        connections.ConnectionStringBuilder.Password = null;
        connections.UsePasswordProvider(_ => IfOwnServer(password), (_, _) => new(IfOwnServer(password)));
        connections.UsePhysicalConnectionInitializer(connection => IfOwnServer(connection), _ => IfOwnServer(Task.CompletedTask));

        T IfOwnServer<T>(T answer) => new PidFile(folder.Data).IsOfLiveServer && data.Endpoint == endpoint
            ? answer
            : throw new NpgsqlException("The ledger's own server is not running.", new IOException("Another program has its port."));
    }

    /// <summary>Starts the server again if it has died.</summary>
    /// <exception cref="LedgerException">It had to start somewhere else, where this process's connections do not lead.</exception>
    public async Task ReviveAsync(CancellationToken cancellation)
    {
        using var gate = folder.OpenGate();
        await gate.LockAsync(exclusive: true, cancellation);
        await data.EnsureRunningAsync(cancellation);
        if (data.Endpoint != endpoint)
            throw new LedgerException($"The server of {folder.Root} has started again at another address. Restart this command.");
    }

    public async ValueTask DisposeAsync()
    {
        if (Interlocked.Exchange(ref left, true))
            return;

        // The share is given up before the gate, or two who leave together could each count on the other.
        using var gate = folder.OpenGate();
        await gate.LockAsync(exclusive: true, CancellationToken.None);
        using (users)
        using (socketFolder)
        {
            if (users.TryLock(exclusive: true))
                await data.StopAsync();
        }
    }

    // The cluster gets its name only once it is whole, so a first use that is killed leaves nothing half made.
    private static async Task CreateClusterAsync(LedgerFolder folder, CancellationToken cancellation)
    {
        var draft = folder.Data + ".new";
        if (Directory.Exists(draft))
        {
            await new DataFolder(draft, folder).WaitUntilIdleAsync(cancellation);
            if (Directory.Exists(draft))
                Directory.Delete(draft, recursive: true);
        }

        folder.RecordForm();
        PrivateFolder.Create(draft);
        await new DataFolder(draft, folder).InitialiseAsync(version: null);
        Directory.Move(draft, folder.Data);
    }
}
