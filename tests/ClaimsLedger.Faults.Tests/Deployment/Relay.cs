using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;

namespace ClaimsLedger.Faults.Tests;

/// <summary>A TCP proxy on loopback, between one process and one server. It stands in for hooks in the product.</summary>
internal sealed class Relay : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly ConcurrentDictionary<Link, bool> links = [];
    private volatile EndPoint server;
    private volatile bool isDown;
    private volatile ITap? tap;

    public Relay(EndPoint server)
    {
        this.server = server;
        listener.Start();
        Port = ((IPEndPoint)listener.LocalEndpoint).Port;
        _ = Task.Run(AcceptAsync);
    }

    public int Port { get; }

    public ITap? Tap { get => tap; set => tap = value; }

    /// <summary>Resets every connection, and each new one until <see cref="Mend"/>. Returns how many there were.</summary>
    public int Cut()
    {
        isDown = true;
        var open = links.Keys;
        foreach (var link in open)
            link.Dispose();
        return open.Count;
    }

    public void Mend() => isDown = false;

    /// <summary>Resets every connection, and takes new ones to another server.</summary>
    public void LeadTo(EndPoint other)
    {
        server = other;
        Cut();
        Mend();
    }

    public void Dispose()
    {
        listener.Dispose();
        Cut();
    }

    private async Task AcceptAsync()
    {
        while (true)
            _ = CarryAsync(await listener.AcceptSocketAsync());
    }

    private async Task CarryAsync(Socket client)
    {
        using var link = new Link(this, client, server);
        links[link] = true;
        if (!isDown)
            await link.CarryAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        links.TryRemove(link, out _);
    }
}
