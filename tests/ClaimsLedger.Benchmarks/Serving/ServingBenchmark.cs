using System.Diagnostics;
using System.Text;
using ClaimsLedger.Claims;
using ClaimsLedger.Servers;
using ClaimsLedger.Store;

namespace ClaimsLedger.Benchmarks;

/// <summary>One real <c>serve</c> with its bus, on a loaded ledger. The broker, the database and the clients share its cores.</summary>
internal sealed class ServingBenchmark : IBenchmark
{
    private const int BacklogEvents = 150_000;

    // The first third of the backlog goes to compiling the server's code.
    private const int WarmUpEvents = BacklogEvents / 3;

    private const string LongestTail = "liability";

    public string Name => "serve";

    public bool GrowsWithEvents => true;

    public async Task RunAsync(Bench bench, CancellationToken cancellation)
    {
        var folder = await bench.CopyOfLedgerAsync("served");
        await using var ledger = await PostgresServer.OpenAsync(folder);
        await using var rabbit = new RabbitServer();
        var bus = await rabbit.NewVirtualHostAsync();
        var key = await new ApiKeys(ledger).AddAsync("benchmark", Role.Read, cancellation);
        string[] arguments = ["--ledger", folder, "--bus", bus];

        // Marten's baseline goes between two starts of the server: the first declares the queue, and the second finds it full.
        await (await ServeProcess.StartTunedAsync(arguments)).DisposeAsync();
        var backlog = Traffic(firstClaim: bench.Events).Take(BacklogEvents).ToList();
        await using var sender = await AmqpClient.ConnectAsync(bus);
        await sender.PublishAsync(backlog.Select(Body));
        var (oneWriter, twoWriters) =
            (await BareAppends.RateAsync(ledger, backlog, 1, cancellation), await BareAppends.RateAsync(ledger, backlog, 2, cancellation));
        Bench.Report("bare Marten appends, one writer", oneWriter, "events/s");
        Bench.Report("bare Marten appends, two writers", twoWriters, "events/s");

        var head = await ledger.Events.HeadAsync(cancellation);
        var draining = DrainRateAsync(ledger, head, cancellation);
        await using var serve = await ServeProcess.StartTunedAsync(arguments);
        var rate = await draining;
        Bench.Report("bus to ledger and projection, with live reserves on", rate, "events/s");
        Bench.Report("  over one bare writer", rate / oneWriter, "", atLeast: 0.6);
        Bench.Report("  over two bare writers", rate / twoWriters, "", atLeast: 0.6);
        Bench.ReportGrowth("rate of the bus", rate, atLeast: 0.7);

        using var client = serve.Client(key);
        var waits = await ReserveLatency.MeasureAsync(
            ledger, sender, client, Traffic(firstClaim: 2 * bench.Events + BacklogEvents), cancellation);
        Bench.Report("publishing to a streamed reserve at 1,000 events/s: median", waits[waits.Length / 2], "ms");
        Bench.Report("  99th percentile", waits[waits.Length * 99 / 100], "ms", atMost: 250);
        Bench.ReportGrowth("99th percentile", waits[waits.Length * 99 / 100], atMost: 1.5);
        Bench.Report("  longest", waits[^1], "ms");

        // The same rate with one refit a round in place of four shows how much of the wait is fitting.
        var ofOneSegment = Traffic(firstClaim: 3 * bench.Events + 2 * BacklogEvents, LongestTail);
        waits = await ReserveLatency.MeasureAsync(ledger, sender, client, ofOneSegment, cancellation);
        Bench.Report($"the same with every event in {LongestTail}: median", waits[waits.Length / 2], "ms");
        Bench.Report("  99th percentile", waits[waits.Length * 99 / 100], "ms");

        var (probe, reserve) = await RequestRate.CompareAsync(serve.Address, key, "/health/live", "/api/v1/reserves", cancellation);
        Bench.Report("/health/live", probe, "requests/s");
        var kilobytes = (await client.GetByteArrayAsync("/api/v1/reserves", cancellation)).Length / 1000;
        Bench.Report($"/api/v1/reserves ({kilobytes} kB)", reserve, "requests/s");
        Bench.Report("  over /health/live", reserve / probe, "", atLeast: 0.5);
        Bench.Report("peak memory of serve", Bench.PeakBytes(serve.Process) / 1e6, "MB", atMost: 1000);
    }

    public static byte[] Body(ClaimEvent e) => Encoding.UTF8.GetBytes(EventJson.ToJson(e));

    /// <summary>New claims of every origin, a thousand at a time, with their events interleaved as on a real bus.</summary>
    private static IEnumerable<ClaimEvent> Traffic(long firstClaim, string? onlySegment = null) =>
        Enumerable.InfiniteSequence(firstClaim + 1, 1).Select(Bench.Simulator.Claim)
            .Where(claim => onlySegment is null || claim.OfType<Occurred>().Any(loss => loss.Segment == onlySegment))
            .Chunk(1_000)
            .SelectMany(claims => claims.SelectMany(claim => claim.Index()).OrderBy(e => e.Index).Select(e => e.Item));

    private static async Task<double> DrainRateAsync(Ledger ledger, long head, CancellationToken cancellation)
    {
        var warm = await ReachAsync(status => status.Head >= head + WarmUpEvents);
        var start = Stopwatch.GetTimestamp();
        var end = await ReachAsync(status => status.Position >= head + BacklogEvents);
        return (end.Position - warm.Head) / Stopwatch.GetElapsedTime(start).TotalSeconds;

        async Task<ProjectionStatus> ReachAsync(Func<ProjectionStatus, bool> reached)
        {
            using var hung = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
            hung.CancelAfter(TimeSpan.FromMinutes(5));
            for (; ; await Task.Delay(50, hung.Token))
            {
                if (await ledger.Projection.StatusAsync(hung.Token) is var status && reached(status))
                    return status;
            }
        }
    }
}
