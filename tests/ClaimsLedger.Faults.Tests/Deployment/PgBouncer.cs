using System.Diagnostics;
using System.Net.Sockets;
using ClaimsLedger.Testing;

namespace ClaimsLedger.Faults.Tests;

/// <summary>A PgBouncer in session mode, on a Unix socket only.</summary>
internal sealed class PgBouncer : IAsyncDisposable
{
    private static readonly string? Program =
        Array.Find(["/usr/sbin/pgbouncer", "/usr/bin/pgbouncer", "/opt/homebrew/bin/pgbouncer"], File.Exists);

    private readonly ScratchFolder folder = new();
    private Process? process;

    public UnixDomainSocketEndPoint Socket => new(folder.PathOf(".s.PGSQL.6432"));

    public static async Task<PgBouncer> StartAsync(PostgresProcess postgres, LogFile log)
    {
        Assert.True(Program is not null, "PgBouncer is not installed.");
        var bouncer = new PgBouncer();
        var folder = bouncer.folder;
        var settings = folder.Write("pgbouncer.ini", $"""
            [databases]
            postgres = host={postgres.Data} port=5432

            [pgbouncer]
            unix_socket_dir = {folder.Root}
            listen_port = 6432
            auth_type = scram-sha-256
            auth_file = {folder.Write("users", $"\"faults\" \"{postgres.Password}\"")}
            pool_mode = session
            default_pool_size = 40
            server_login_retry = 1
            query_wait_timeout = 2
            log_connections = 0
            log_disconnections = 0
            """);
        await Programs.GiveToServerUserAsync(folder.Root);
        bouncer.process = log.For("pgbouncer").Start(Programs.AsServerUser(Program, settings));
        await Patience.UntilAsync("PgBouncer listens", () => Task.FromResult(File.Exists(folder.PathOf(".s.PGSQL.6432"))));
        return bouncer;
    }

    public async ValueTask DisposeAsync()
    {
        using (process)
        {
            process!.Kill();
            await process.WaitForExitAsync();
        }

        folder.Dispose();
    }
}
