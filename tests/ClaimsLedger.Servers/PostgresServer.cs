using System.Diagnostics;
using ClaimsLedger.Store;
using ClaimsLedger.Testing;
using Npgsql;
using Testcontainers.PostgreSql;

namespace ClaimsLedger.Servers;

/// <summary>
/// The PostgreSQL of a test run, started on first use: a private cluster where the programs are installed, and else a
/// container on loopback. Register it with <c>[assembly: AssemblyFixture(typeof(PostgresServer))]</c>.
/// </summary>
public sealed class PostgresServer : IAsyncDisposable
{
    private readonly Lazy<Task<string>> started;
    private ScratchFolder? scratch;
    private IAsyncDisposable? server;
    private int databases;

    public PostgresServer() => started = new(() => IsInstalled ? StartClusterAsync() : StartContainerAsync());

    /// <summary>A ledger in a folder can be made here.</summary>
    public static bool IsInstalled => PostgresPrograms.Installed().Any();

    /// <summary>The path of one of PostgreSQL's programs, where it is installed.</summary>
    public static string Program(string name) => Path.Combine(PostgresPrograms.Find(version: null), name);

    /// <summary>The connection string of a new, empty database, which other processes can use too, as their <c>--ledger</c>.</summary>
    public async Task<string> NewDatabaseAsync(string options = "")
    {
        var name = FormattableString.Invariant($"test_{Interlocked.Increment(ref databases)}");
        await ExecuteAsync(await started.Value, $"create database {name} template template0 {options}");
        return new NpgsqlConnectionStringBuilder(await started.Value) { Database = name }.ConnectionString;
    }

    /// <summary>Restores a dump into a new database, as the manual says to, and returns its <c>postgres://</c> URL.</summary>
    public async Task<string> RestoreAsync(string dump)
    {
        var target = new NpgsqlConnectionStringBuilder(await NewDatabaseAsync());
        var url = $"postgres://{target.Username}@{Uri.EscapeDataString(target.Host!)}/{target.Database}";
        string[] arguments = ["--no-owner", "--single-transaction", "--dbname", url, dump];
        (await Tool.RunAsync(new ProcessStartInfo(Program("pg_restore"), arguments))).Succeeded();
        return url;
    }

    public static Task<Ledger> OpenAsync(string address, TimeProvider? clock = null) =>
        Ledger.OpenAsync(LedgerAddress.Parse(address), clock ?? TimeProvider.System, CancellationToken.None);

    /// <summary>Runs SQL behind the product's back, and returns the first value that it gives.</summary>
    public static async Task<object?> ExecuteAsync(string connectionString, string sql)
    {
        await using var connection = new NpgsqlConnection(connectionString + ";Pooling=false");
        await connection.OpenAsync();
        await using var command = new NpgsqlCommand(sql, connection);
        return await command.ExecuteScalarAsync();
    }

    /// <summary>As a full disk does to a managed database. Sessions are ended as it begins, and left alone as it ends.</summary>
    public static async Task SetReadOnlyAsync(string connectionString, bool isReadOnly)
    {
        const string EndOthers = """
            select count(pg_terminate_backend(pid, 60000)) from pg_stat_activity
            where datname = current_database() and pid <> pg_backend_pid() and backend_type = 'client backend'
            """;
        var name = new NpgsqlConnectionStringBuilder(connectionString).Database;
        await ExecuteAsync(
            connectionString, $"begin read write; alter database {name} set default_transaction_read_only = {isReadOnly}; commit");
        if (isReadOnly)
            await ExecuteAsync(connectionString, EndOthers);
    }

    /// <summary>Cuts a database's connections and refuses new ones, as an outage would, or lets them in again.</summary>
    public async Task SetReachableAsync(string connectionString, bool reachable)
    {
        var name = new NpgsqlConnectionStringBuilder(connectionString).Database;
        await ExecuteAsync(await started.Value, $"alter database {name} allow_connections {reachable}");
        var cut = $"select count(pg_terminate_backend(pid)) from pg_stat_activity where datname = '{name}'";
        if (!reachable)
            await ExecuteAsync(await started.Value, cut);
    }

    public async ValueTask DisposeAsync()
    {
        if (server is not null)
            await server.DisposeAsync();
        scratch?.Dispose();
    }

    private async Task<string> StartClusterAsync()
    {
        scratch = new ScratchFolder();
        var cluster = await PrivateCluster.JoinAsync(scratch.Root, CancellationToken.None);
        server = cluster;
        var socketFolder = LedgerFolder.DataOf(scratch.Root);
        return new NpgsqlConnectionStringBuilder(cluster.ConnectionString) { Host = socketFolder }.ConnectionString;
    }

    private async Task<string> StartContainerAsync()
    {
        var container = new PostgreSqlBuilder("postgres:17-alpine").WithCreateParameterModifier(Loopback.Bind).Build();
        server = container;
        await container.StartAsync();
        return container.GetConnectionString();
    }
}
