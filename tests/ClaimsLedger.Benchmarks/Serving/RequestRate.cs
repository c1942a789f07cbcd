using System.Diagnostics;
using System.Globalization;
using System.Net.Sockets;
using System.Text;

namespace ClaimsLedger.Benchmarks;

/// <summary>
/// Requests a second on kept-alive connections. It speaks HTTP over bare sockets, because HttpClient costs more than the
/// server does, and would make any two routes look alike.
/// </summary>
internal static class RequestRate
{
    private const int Connections = 16;
    private const int Rounds = 3;

    private static readonly TimeSpan Round = TimeSpan.FromSeconds(1.5);

    /// <summary>The routes take turns, after a round each to warm up.</summary>
    public static async Task<(double First, double Second)> CompareAsync(
        Uri server, string key, string first, string second, CancellationToken cancellation)
    {
        List<(double First, double Second)> rates = [];
        var header = $"Authorization: Bearer {key}\r\n";
        for (var round = 0; round <= Rounds; round++)
            rates.Add((await RateAsync(server, first, "", cancellation), await RateAsync(server, second, header, cancellation)));
        return (rates.Skip(1).Average(rate => rate.First), rates.Skip(1).Average(rate => rate.Second));
    }

    private static async Task<double> RateAsync(Uri server, string path, string headers, CancellationToken cancellation)
    {
        var request = Encoding.ASCII.GetBytes($"GET {path} HTTP/1.1\r\nHost: {server.Authority}\r\n{headers}\r\n");
        var clock = Stopwatch.StartNew();
        var counts = await Task.WhenAll(Enumerable.Range(0, Connections).Select(_ => Task.Run(AskAsync, cancellation)));
        return counts.Sum() / clock.Elapsed.TotalSeconds;

        async Task<int> AskAsync()
        {
            using var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
            await socket.ConnectAsync(server.Host, server.Port, cancellation);
            var buffer = new byte[1 << 20];
            var count = 0;
            for (; clock.Elapsed < Round; count++)
            {
                await socket.SendAsync(request, cancellation);
                for (var length = 0; !IsWhole(buffer.AsSpan(0, length));)
                {
                    length += await socket.ReceiveAsync(buffer.AsMemory(length), cancellation) is > 0 and var read
                        ? read : throw new EndOfStreamException();
                }
            }

            return count;
        }
    }

    private static bool IsWhole(ReadOnlySpan<byte> reply)
    {
        if (reply.IndexOf("\r\n\r\n"u8) is not (> 0 and var headEnd))
            return false;
        if (!reply.StartsWith("HTTP/1.1 200"u8))
            throw new InvalidOperationException(Encoding.UTF8.GetString(reply));

        var name = "Content-Length: "u8;
        if (reply[..headEnd].IndexOf(name) is not (> 0 and var at))
            return reply.EndsWith("\r\n0\r\n\r\n"u8);
        var digits = reply[(at + name.Length)..];
        return reply.Length >= headEnd + 4 + int.Parse(digits[..digits.IndexOf((byte)'\r')], CultureInfo.InvariantCulture);
    }
}
