using System.Net;
using System.Net.Sockets;
using Npgsql;

namespace ClaimsLedger.Store.Tests;

/// <summary>Stands between a ledger and its database, and cuts the line just after the server has committed.</summary>
internal sealed class CommitCutter : IAsyncDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly NpgsqlConnectionStringBuilder target;
    private readonly Task accepting;
    private bool armed;
    private volatile bool isDown;

    public CommitCutter(string address)
    {
        target = new(address);
        listener.Start();
        var port = ((IPEndPoint)listener.LocalEndpoint).Port;
        Address =
            new NpgsqlConnectionStringBuilder(address) { Host = "127.0.0.1", Port = port, SslMode = SslMode.Disable }.ConnectionString;
        accepting = AcceptAsync();
    }

    public string Address { get; }

    public int Cuts { get; private set; }

    /// <summary>Every connection is cut as soon as it is used.</summary>
    public bool IsDown { get => isDown; set => isDown = value; }

    public void CutNextCommit() => Volatile.Write(ref armed, true);

    public async ValueTask DisposeAsync()
    {
        listener.Dispose();
        await accepting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
    }

    private async Task AcceptAsync()
    {
        while (true)
            _ = RelayAsync(await listener.AcceptSocketAsync());
    }

    private async Task RelayAsync(Socket client)
    {
        var overTcp = !Path.IsPathRooted(target.Host);
        using var server = overTcp ? new Socket(SocketType.Stream, ProtocolType.Tcp) : new Socket(AddressFamily.Unix, SocketType.Stream, 0);
        using (client)
        {
            await server.ConnectAsync(
                overTcp ? new DnsEndPoint(target.Host!, target.Port) : new UnixDomainSocketEndPoint($"{target.Host}/.s.PGSQL.5432"));
            await Task.WhenAny(CopyAsync(client, server, isAnswer: false), CopyAsync(server, client, isAnswer: true));
        }
    }

    private async Task CopyAsync(Socket from, Socket to, bool isAnswer)
    {
        var buffer = new byte[1 << 16];
        while (await from.ReceiveAsync(buffer) is > 0 and var count && !IsDown)
        {
            if (isAnswer && buffer.AsSpan(0, count).IndexOf("COMMIT\0"u8) >= 0 && Interlocked.Exchange(ref armed, false))
            {
                Cuts++;
                return;
            }

            await to.SendAsync(buffer.AsMemory(0, count));
        }
    }
}
