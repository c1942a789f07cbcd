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
    private readonly string password = Guid.NewGuid().ToString("N");
    private Process? server;

    public UnixDomainSocketEndPoint Socket => new(Path.Combine(Data, ".s.PGSQL.5432"));

    private string Data => folder.PathOf("data");

    /// <param name="client">What the server's views will call it.</param>
    public string AddressThrough(Relay relay, string client) =>
        Invariant($"Host=127.0.0.1;Port={relay.Port};{Login};SSL Mode=Disable;Application Name={client}");

    /// <summary>The way in that no fault of the network touches.</summary>
    public NpgsqlDataSource Direct => field ??= NpgsqlDataSource.Create($"Host={Data};{Login};Command Timeout=0;Timeout=300");

    private string Login => $"Username=faults;Password={password};Database=postgres";

    public async Task CreateAsync()
    {
        var passwordFile = folder.Write("password", password);
        if (Environment.IsPrivilegedProcess)
            (await Programs.RunAsync("chown", "-R", "nobody:", folder.Root)).Succeeded();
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

    // PostgreSQL refuses to run as root.
    private ProcessStartInfo StartInfo(string program, params string[] arguments)
    {
        string[] command = [PostgresServer.Program(program), "-D", Data, .. arguments];
        return Programs.StartInfo(
            Environment.IsPrivilegedProcess ? ["setpriv", "--reuid=nobody", "--regid=65534", "--clear-groups", .. command] : command);
    }
}
