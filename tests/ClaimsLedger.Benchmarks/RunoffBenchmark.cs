namespace ClaimsLedger.Benchmarks;

/// <summary>Three years of as-if run-off by the default method: 37 fits of each segment.</summary>
internal sealed class RunoffBenchmark : IBenchmark
{
    private const double TargetSeconds = 3;
    private const int Runs = 3;

    public string Name => "runoff";

    public bool GrowsWithEvents => true;

    public async Task RunAsync(Bench bench, CancellationToken cancellation)
    {
        string[] command = ["runoff", "--from", "2022-01", "--to", "2024-12", "--ledger", await bench.LedgerAsync()];
        var runs = new List<(TimeSpan Elapsed, double PeakMegabytes)>();
        while (runs.Count < Runs)
            runs.Add(await Bench.TimeToolAsync(command));
        var (elapsed, peak) = runs.Order().ElementAt(Runs / 2);
        Bench.Report("36 months of run-off, whole command on a ledger", elapsed.TotalSeconds, "s", atMost: bench.Target(TargetSeconds));
        Bench.Report("36 months of run-off, peak memory", peak, "MB");
    }
}
