using System.Diagnostics;
using System.Net.Sockets;
using ClaimsLedger.Servers;
using ClaimsLedger.Testing;
using Npgsql;

namespace ClaimsLedger.Faults.Tests;

/// <summary>A PostgreSQL server that is the harness's own child, so that it can be killed. It listens on a Unix socket only.</summary>
internal sealed class PostgresProcess(LogFile log) : IAsyncDisposable
{
    // Killing the server then loses every commit of the last ten seconds that the product did not itself insist on flushing.
    private static readonly string[] Forgetful = ["--synchronous_commit=off", "--wal_writer_delay=10s"];

    private readonly ScratchFolder folder = new();
    private Process? server;

    public UnixDomainSocketEndPoint Socket => new(Path.Combine(Data, ".s.PGSQL.5432"));

    public string Data => folder.PathOf("data");

    public string Password { get; private init; } = Guid.NewGuid().ToString("N");

    /// <summary>The way in that no fault of the network touches.</summary>
    public string DirectAddress => $"Host={Data};{Login};Command Timeout=0;Timeout=300";

    public NpgsqlDataSource Direct => field ??= NpgsqlDataSource.Create(DirectAddress);

    private string Login => $"Username=faults;Password={Password};Database=postgres";

    /// <param name="client">What the server's views will call it.</param>
    public string AddressThrough(IEnumerable<Relay> relays, string client)
    {
        var hosts = string.Join(',', relays.Select(relay => Invariant($"127.0.0.1:{relay.Port}")));
        return $"Host={hosts};{Login};SSL Mode=Disable;Application Name={client}";
    }

    /// <summary>A running copy that follows this server, asynchronously.</summary>
    public async Task<PostgresProcess> NewStandbyAsync()
    {
        var standby = new PostgresProcess(log) { Password = Password };
        await Programs.GiveToServerUserAsync(standby.folder.Root);
        var source = $"host={Data} user=faults password={Password}";
        (await Tool.RunAsync(standby.StartInfo("pg_basebackup", "--dbname", source, "--checkpoint=fast", "--no-sync", "-R"))).Succeeded();

        // The copy has the lock of this server's socket.
        File.Delete(Path.Combine(standby.Data, ".s.PGSQL.5432.lock"));
        await standby.StartAsync();
        return standby;
    }

    /// <summary>Returns when commits wait for the standby, and it has all that was committed before.</summary>
    public async Task RequireStandbyAsync()
    {
        const string InStep = "select count(*) from pg_stat_replication where sync_state = 'sync' and flush_lsn >= $1::pg_lsn";
        await ChangeAsync("synchronous_standby_names", "*");
        await Patience.UntilAsync("the standby is synchronous", async () => await ScalarAsync<long>(InStep, "0/0") == 1);

        // It is the checkpointer that has commits wait, and it reads its settings before a checkpoint.
        await RowsAsync("checkpoint", _ => 0);
        var written = await ScalarAsync<string>("select pg_current_wal_flush_lsn()::text");
        await Patience.UntilAsync("the standby is in step", async () => await ScalarAsync<long>(InStep, written) == 1);
    }

    public async Task StopReplicatingAsync()
    {
        await ChangeAsync("primary_conninfo", "");
        await Patience.UntilAsync(
            "replication stops", async () => await ScalarAsync<long>("select count(*) from pg_stat_wal_receiver") == 0);
    }

    public async Task PromoteAsync() => Assert.True(await ScalarAsync<bool>("select pg_promote(true, 300)"));

    public async Task CreateAsync()
    {
        var passwordFile = folder.Write("password", Password);
        await Programs.GiveToServerUserAsync(folder.Root);
        string[] login = ["--username=faults", "--auth=scram-sha-256", $"--pwfile={passwordFile}"];
        (await Tool.RunAsync(StartInfo("initdb", [.. login, "--encoding=UTF8", "--locale=C", "--data-checksums"]))).Succeeded();
        await StartAsync();
    }

    /// <summary>Returns when it has recovered, and takes connections.</summary>
    public Task StartAsync() => Patience.UntilAsync("PostgreSQL starts", async () =>
    {
        // It refuses to start while a process of the last server is still dying.
        if (server is not { HasExited: false })
        {
            server?.Dispose();
            server = log.Start(StartInfo("postgres", ["-k", Data, "--listen_addresses=", "--port=5432", "--jit=off", .. Forgetful]));
        }

        try
        {
            Direct.Clear();
            await using var connection = await Direct.OpenConnectionAsync();
            return true;
        }
        catch (NpgsqlException)
        {
            return false;
        }
    });

    public async Task KillAsync()
    {
        server!.Kill(entireProcessTree: true);
        await server.WaitForExitAsync();
    }

    public async Task<T> ScalarAsync<T>(string sql, params object[] values) =>
        (await RowsAsync(sql, row => row.GetFieldValue<T>(0), values)).Single();

    public async Task<List<T>> RowsAsync<T>(string sql, Func<NpgsqlDataReader, T> read, params object[] values)
    {
        await using var command = Direct.CreateCommand(sql);
        command.Parameters.AddRange(Array.ConvertAll(values, value => new NpgsqlParameter { Value = value }));
        await using var reader = await command.ExecuteReaderAsync();
        List<T> rows = [];
        while (await reader.ReadAsync())
            rows.Add(read(reader));
        return rows;
    }

    /// <summary>Runs <paramref name="sql"/> in a transaction that stays open until its connection is disposed of.</summary>
    public async Task<NpgsqlConnection> HoldAsync(string sql)
    {
        var connection = await Direct.OpenConnectionAsync();
        await connection.BeginTransactionAsync();
        await using var command = new NpgsqlCommand(sql, connection);
        await command.ExecuteNonQueryAsync();
        return connection;
    }

    public async ValueTask DisposeAsync()
    {
        await Direct.DisposeAsync();

        // Unlike a kill, this frees the server's shared memory.
        if (server is { HasExited: false })
            await Tool.RunAsync(StartInfo("pg_ctl", "stop", "--mode=immediate"));
        server?.Dispose();
        folder.Dispose();
    }

    private async Task ChangeAsync(string setting, string value)
    {
        await RowsAsync($"alter system set {setting} = '{value}'", _ => 0);
        await ScalarAsync<bool>("select pg_reload_conf()");
    }

    private ProcessStartInfo StartInfo(string program, params string[] arguments) =>
        Programs.AsServerUser([PostgresServer.Program(program), "-D", Data, .. arguments]);
}
