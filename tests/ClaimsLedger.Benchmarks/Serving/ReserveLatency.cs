using System.Diagnostics;
using System.Globalization;
using System.Net.ServerSentEvents;
using ClaimsLedger.Claims;
using ClaimsLedger.Servers;
using ClaimsLedger.Store;

namespace ClaimsLedger.Benchmarks;

/// <summary>
/// Publishes an event each millisecond, and times each until a client has read a whole reserve that includes it. The clock
/// starts when the event was due, so a sender that falls behind hides nothing.
/// </summary>
internal static class ReserveLatency
{
    private const int WarmUpEvents = 8_000;
    private const int TimedEvents = 20_000;

    /// <returns>Milliseconds, in rising order.</returns>
    public static async Task<double[]> MeasureAsync(
        Ledger ledger, AmqpClient sender, HttpClient client, IEnumerable<ClaimEvent> traffic, CancellationToken cancellation)
    {
        var events = traffic.Take(WarmUpEvents + TimedEvents).ToList();
        var bodies = events.ConvertAll(ServingBenchmark.Body);
        var head = await ledger.Events.HeadAsync(cancellation);
        await using var stream = await client.GetStreamAsync("/api/v1/reserves/stream", cancellation);

        var clock = Stopwatch.StartNew();
        var listening = Task.Run(() => ListenAsync(stream, head + events.Count, clock, cancellation), cancellation);
        List<Task> confirms = [];
        for (var sent = 0; sent < bodies.Count; await Task.Delay(2, cancellation))
        {
            var due = (int)Math.Min(clock.ElapsedMilliseconds + 1, bodies.Count);
            confirms.Add(sender.PublishAsync(bodies[sent..due]));
            sent = due;
        }

        await Task.WhenAll(confirms);
        var reserves = await listening.WaitAsync(TimeSpan.FromMinutes(2), cancellation);
        var positions = (await ledger.Events.OfClaimsChangedAsync(head, head + events.Count, cancellation))
            .SelectMany(claim => claim).ToDictionary(recorded => recorded.Event.EventId, recorded => recorded.Position);
        return
        [
            .. events.Index().Skip(WarmUpEvents)
                .Select(due => reserves.First(reserve => reserve.Position >= positions[due.Item.EventId]).Milliseconds - due.Index)
                .Order(),
        ];
    }

    private static async Task<List<(long Position, double Milliseconds)>> ListenAsync(
        Stream stream, long last, Stopwatch clock, CancellationToken cancellation)
    {
        List<(long Position, double)> reserves = [];
        await foreach (var item in SseParser.Create(stream, (_, data) => data.Length).EnumerateAsync(cancellation))
        {
            reserves.Add((long.Parse(item.EventId!, CultureInfo.InvariantCulture), clock.Elapsed.TotalMilliseconds));
            if (reserves[^1].Position >= last)
                break;
        }

        return reserves;
    }
}
