using System.Diagnostics;
using System.Text.Json.Nodes;
using ClaimsLedger.Claims;
using ClaimsLedger.Servers;
using ClaimsLedger.Store;
using static System.FormattableString;

namespace ClaimsLedger.Benchmarks;

/// <summary>How soon a reserve follows real traffic, which is dated today, on a ledger that runs up to today.</summary>
internal sealed class LiveBenchmark : IBenchmark
{
    private const int IdleWarmUp = 300;
    private const int IdleRuns = 101;

    public string Name => "live";

    public bool GrowsWithEvents => true;

    public async Task RunAsync(Bench bench, CancellationToken cancellation)
    {
        var today = DateOnly.FromDateTime(DateTime.UtcNow);
        if (today == YearMonth.Of(today).LastDay)
            Console.WriteLine("  Today ends a month, which is then fitted on. So every event refits, and the targets do not apply.");
        var folder = await bench.CopyOfLedgerAsync("live", upTo: today);
        await using var ledger = await PostgresServer.OpenAsync(folder);
        await using var rabbit = new RabbitServer();
        var bus = await rabbit.NewVirtualHostAsync();
        await using var serve = await ServeProcess.StartTunedAsync("--ledger", folder, "--bus", bus);
        using var client = serve.Client(await new ApiKeys(ledger).AddAsync("benchmark", Role.Write, cancellation));
        await using var sender = await AmqpClient.ConnectAsync(bus);
        var claims = await OpenClaimsAsync(ledger, reportedBy: today.AddMonths(-2), cancellation);

        var (commit, reserve) = await IdleAsync(client, Traffic("idle", claims, today, backDatedEvery: int.MaxValue), cancellation);
        Bench.Report("an idle server: median wait for the receipt", commit, "ms");
        Bench.Report("  for the reserve", reserve, "ms");
        Bench.Report("  in commits", reserve / commit, "", atMost: 3);

        (string Name, int BackDatedEvery, double Target)[] loads = [("dated today", int.MaxValue, 50), ("one in 100 back-dated", 100, 250)];
        foreach (var (name, backDatedEvery, target) in loads)
        {
            var waits =
                await ReserveLatency.MeasureAsync(ledger, sender, client, Traffic(name, claims, today, backDatedEvery), cancellation);
            Bench.Report($"1,000 events/s on the bus, {name}: median", waits[waits.Length / 2], "ms");
            Bench.Report("  99th percentile", waits[waits.Length * 99 / 100], "ms", atMost: target);
        }
    }

    private static async Task<List<string>> OpenClaimsAsync(Ledger ledger, DateOnly reportedBy, CancellationToken cancellation)
    {
        const string Select = "select claim_id from claimsledger.claims where status = 'open' and report_date <= $1 order by md5(claim_id)";
        await using var connection = await ledger.Database.OpenConnectionAsync(cancellation);
        return await connection.Sql(Select, reportedBy).RowsAsync(row => row.GetString(0), cancellation).ToListAsync(cancellation);
    }

    /// <summary>Small payments on the open claims of every segment, in turn.</summary>
    private static IEnumerable<ClaimEvent> Traffic(string name, List<string> claims, DateOnly today, int backDatedEvery) =>
        Enumerable.InfiniteSequence(1, 1).Select(number => new Paid(1 + (number % 7))
        {
            EventId = Invariant($"{name} {number}"),
            ClaimId = claims[number % claims.Count],
            Date = number % backDatedEvery == 0 ? today.AddMonths(-1) : today,
        });

    /// <returns>The median milliseconds from sending one event, to its receipt and to a reserve that includes it.</returns>
    private static async Task<(double Commit, double Reserve)> IdleAsync(
        HttpClient client, IEnumerable<ClaimEvent> traffic, CancellationToken cancellation)
    {
        List<(double Commit, double Reserve)> times = [];
        foreach (var e in traffic.Take(IdleWarmUp + IdleRuns))
        {
            await Task.Delay(20, cancellation);
            var start = Stopwatch.GetTimestamp();
            using var body = new StringContent(EventJson.ToJson(e), null, "application/json");
            using var response = await client.PostAsync("/api/v1/events", body, cancellation);
            var receipt = JsonNode.Parse(await response.EnsureSuccessStatusCode().Content.ReadAsStringAsync(cancellation))!;
            var commit = Stopwatch.GetElapsedTime(start);
            await client.GetByteArrayAsync(Invariant($"/api/v1/reserves?minPosition={(long)receipt["position"]!}"), cancellation);
            times.Add((commit.TotalMilliseconds, Stopwatch.GetElapsedTime(start).TotalMilliseconds));
        }

        var timed = times[IdleWarmUp..];
        return (timed.Select(time => time.Commit).Order().ElementAt(IdleRuns / 2),
            timed.Select(time => time.Reserve).Order().ElementAt(IdleRuns / 2));
    }
}
