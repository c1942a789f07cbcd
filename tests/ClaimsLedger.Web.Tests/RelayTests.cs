using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using ClaimsLedger.Servers;
using ClaimsLedger.Store;
using Microsoft.Extensions.DependencyInjection;

namespace ClaimsLedger.Web.Tests;

public class RelayTests(PostgresServer postgres)
{
    [Fact]
    public async Task Each_reserve_is_published_once_in_order_and_again_after_a_failure()
    {
        var broker = new Broker();
        var options = new ServerOptions { Services = services => services.AddSingleton<IReservePublisher>(broker) };
        await using var one = await Node.StartAsync(postgres, options);
        await using var other = await Node.StartAsync(one.Database, options);
        List<long> positions = [];

        foreach (var number in Enumerable.Range(0, 4))
        {
            broker.Down = number == 2;
            var position = await (number % 2 == 0 ? one : other).PostAsync(Samples.Claim($"C{number}"));
            await Eventually.TrueAsync(() => one.Live.Current?.Position == position && other.Live.Current?.Position == position);
            await Eventually.TrueAsync(() => !broker.Down || broker.Refused);
            broker.Down = false;
            await Eventually.TrueAsync(() => broker.Positions.Contains(position));
            positions.Add(position);
        }

        await one.ChangeBasisAsync("""{"interest": 0.02}""");
        await Eventually.TrueAsync(() => broker.Positions.Count > positions.Count && other.Live.Current?.BasisVersion == 1);

        await Task.WhenAll(one.Server.DisposeAsync().AsTask(), other.Server.DisposeAsync().AsTask());
        Assert.Equal([.. positions, positions[^1]], broker.Positions);
    }

    private sealed class Broker : IReservePublisher
    {
        public ConcurrentQueue<long> Positions { get; } = [];

        public bool Down { get; set; }

        public bool Refused { get; private set; }

        public Task PublishAsync(ReadOnlyMemory<byte> json, CancellationToken cancellation)
        {
            if (Down)
            {
                Refused = true;
                throw new IOException("The broker is down.");
            }

            Positions.Enqueue((long)JsonNode.Parse(json.Span)!["position"]!);
            return Task.CompletedTask;
        }
    }
}
