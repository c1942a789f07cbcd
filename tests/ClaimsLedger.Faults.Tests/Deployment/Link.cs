using System.Net;
using System.Net.Sockets;

namespace ClaimsLedger.Faults.Tests;

internal enum Direction
{
    ToServer,
    ToClient,
}

/// <summary>Sees each chunk that passes a relay, and holds it back for as long as it takes to return.</summary>
internal interface ITap
{
    Task PassAsync(Chunk chunk);
}

/// <param name="Window">The new bytes, after the last <see cref="Overlap"/> of those that went before.</param>
internal readonly record struct Chunk(Link Link, Direction Direction, ReadOnlyMemory<byte> Window)
{
    public const int Overlap = 64;

    /// <summary>How often <paramref name="text"/> ends in the new bytes, wherever TCP has split it.</summary>
    public int Count(ReadOnlySpan<byte> text) => Window.Span[(Overlap + 1 - text.Length)..].Count(text);
}

/// <summary>One connection through a relay. Disposing of it cuts it.</summary>
internal sealed class Link(Relay relay, Socket client, EndPoint address) : IDisposable
{
    private readonly Socket server = new(address.AddressFamily, SocketType.Stream, ProtocolType.Unspecified);

    public Relay Relay => relay;

    /// <summary>Returns when either side has gone.</summary>
    public async Task CarryAsync()
    {
        await server.ConnectAsync(address);
        client.NoDelay = true;
        if (address is IPEndPoint)
            server.NoDelay = true;
        await Task.WhenAny(PumpAsync(client, server, Direction.ToServer), PumpAsync(server, client, Direction.ToClient));
    }

    public void Dispose()
    {
        client.Close(timeout: 0);
        server.Close(timeout: 0);
    }

    private async Task PumpAsync(Socket from, Socket to, Direction direction)
    {
        var buffer = new byte[Chunk.Overlap + (32 << 10)];
        await using var output = new NetworkStream(to);
        while (await from.ReceiveAsync(buffer.AsMemory(Chunk.Overlap)) is > 0 and var count)
        {
            if (relay.Tap is { } tap)
                await tap.PassAsync(new Chunk(this, direction, buffer.AsMemory(0, Chunk.Overlap + count)));
            await output.WriteAsync(buffer.AsMemory(Chunk.Overlap, count));
            buffer.AsSpan(count, Chunk.Overlap).CopyTo(buffer);
        }
    }
}
