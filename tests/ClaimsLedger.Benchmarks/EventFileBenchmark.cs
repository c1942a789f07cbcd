using ClaimsLedger.Testing;

namespace ClaimsLedger.Benchmarks;

/// <summary>Whole processes that read an event file with no database. Each time is the median of three.</summary>
internal sealed class EventFileBenchmark : IBenchmark
{
    // The peak of release 0.1.0 on the same file.
    private const double ReleasedMegabytes = 399;

    private (long Events, double Seconds, double Megabytes)? smaller;

    public string Name => "event-file";

    public bool GrowsWithEvents => true;

    public async Task RunAsync(Bench bench, CancellationToken cancellation)
    {
        var file = await bench.EventFileAsync();
        var (seconds, megabytes) = await MedianAsync("triangle", "--events", file);
        var (startSeconds, _) = await MedianAsync(
            "triangle", "--events", bench.Scratch.Write("two-events.csv", string.Join('\n', File.ReadLines(file).Take(3))));
        Bench.Report("triangle --events, whole process", bench.Events / seconds, "events/s", atLeast: 1_000_000);
        Bench.Report("  time", seconds, "s");
        Bench.Report("  of which a file of two events takes", startSeconds, "s");
        Bench.Report("  peak memory", megabytes, "MB");

        if (smaller is var (events, secondsBefore, megabytesBefore))
        {
            var growth = (double)bench.Events / events;
            Bench.Report("  growth of time, over that of the file", seconds / secondsBefore / growth, "", atMost: 1);
            Bench.Report("  growth of memory, over that of the file", megabytes / megabytesBefore / growth, "", atMost: 1);
        }
        else
        {
            await ReadFiveMillionAsync();
            await ReserveLargePortfolioAsync();
        }

        smaller = (bench.Events, seconds, megabytes);
    }

    private static async Task ReadFiveMillionAsync()
    {
        using var large = new Bench(5_000_000, keep: null);
        var (seconds, megabytes) = await MedianAsync("triangle", "--events", await large.EventFileAsync());
        Bench.Report("triangle --events on five million", large.Events / seconds, "events/s", atLeast: 1_100_000);
        Bench.Report("  peak memory", megabytes, "MB", atMost: ReleasedMegabytes);
    }

    private static async Task ReserveLargePortfolioAsync()
    {
        var large = Path.Combine(Checkout.Root, "..", "shared", "data", "portfolios", "large-1.csv.gz");
        if (File.Exists(large))
        {
            Bench.Report(
                "reserve --events on large-1",
                (await MedianAsync("reserve", "--events", large, "--as-of", "2019-12-31")).Seconds,
                "s",
                atMost: 2);
        }
        else
        {
            Console.WriteLine("  large-1 is not measured: the reference data is not beside the checkout.");
        }
    }

    private static async Task<(double Seconds, double Megabytes)> MedianAsync(params string[] arguments)
    {
        List<(TimeSpan Elapsed, double PeakMegabytes)> runs = [];
        for (var run = 0; run < 3; run++)
            runs.Add(await Bench.TimeToolAsync(arguments));
        return (runs.Select(run => run.Elapsed).Order().ElementAt(1).TotalSeconds, runs.Max(run => run.PeakMegabytes));
    }
}
