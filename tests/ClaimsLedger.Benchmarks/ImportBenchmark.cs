using System.Diagnostics;
using ClaimsLedger.Servers;
using JasperFx.Events;

namespace ClaimsLedger.Benchmarks;

/// <summary>A whole <c>import</c> process beside Marten's bulk insert alone, and then the commands that read the ledger.</summary>
internal sealed class ImportBenchmark : IBenchmark
{
    private const int BaselineEvents = 100_000;
    private const int Runs = 3;

    public string Name => "import";

    public bool GrowsWithEvents => true;

    public async Task RunAsync(Bench bench, CancellationToken cancellation)
    {
        var baseline = await BareBulkInsertAsync(bench, cancellation);
        Bench.Report("Bare BulkInsertEventsAsync, events already in memory", baseline, "events/s");

        var (ledger, (elapsed, megabytes)) = (await bench.LedgerAsync(), await bench.ImportAsync());
        var rate = bench.Events / elapsed.TotalSeconds;
        Bench.Report("import of a CSV file, until it can be queried", rate, "events/s");
        Bench.Report("  over the baseline", rate / baseline, "times", atLeast: 0.5);
        Bench.Report("  peak memory", megabytes, "MB", atMost: 1_000);
        Bench.ReportGrowth("rate of import", rate, atLeast: 0.7);

        await ReportProcessAsync(ledger, atMost: bench.Target(2), "reserve");
        await ReportProcessAsync(ledger, atMost: null, "reserve", "--as-of", "2022-06-15");
        await ReportProcessAsync(ledger, atMost: bench.Target(5), "reserve", "--net", "--retention", "50000", "--origin-basis", "report");
        await ReportProcessAsync(ledger, atMost: null, "triangle", "--measure", "paid");
    }

    private static async Task ReportProcessAsync(string ledger, double? atMost, params string[] command)
    {
        List<double> seconds = [];
        while (seconds.Count < Runs)
            seconds.Add((await Bench.TimeToolAsync([.. command, "--ledger", ledger])).Elapsed.TotalSeconds);
        Bench.Report(
            $"{string.Join(' ', command)}, with the cluster's start and stop", seconds.Order().ElementAt(Runs / 2), "s", atMost: atMost);
    }

    // The same schema on the same kind of cluster. Only the calls are timed, and Marten picks its own ascending ids.
    private static async Task<double> BareBulkInsertAsync(Bench bench, CancellationToken cancellation)
    {
        var folder = bench.Scratch.PathOf("baseline");
        var (clock, inserted) = (new Stopwatch(), 0L);
        await using (var ledger = await PostgresServer.OpenAsync(folder))
        {
            for (var claim = 1; inserted < bench.Events;)
            {
                List<StreamAction> streams = [];
                for (var until = Math.Min(inserted + BaselineEvents, bench.Events); inserted < until; claim++)
                {
                    if (Bench.Simulator.Claim(claim) is not [var first, ..] events)
                        continue;
                    streams.Add(StreamAction.Start(ledger.Marten.Events, first.ClaimId, [.. events]));
                    inserted += events.Count;
                }

                clock.Start();
                await ledger.Marten.BulkInsertEventsAsync(streams, batchSize: 5_000, cancellation);
                clock.Stop();
            }
        }

        Directory.Delete(folder, recursive: true);
        return inserted / clock.Elapsed.TotalSeconds;
    }
}
