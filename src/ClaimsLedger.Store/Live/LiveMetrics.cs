using System.Diagnostics.Metrics;

namespace ClaimsLedger.Store;

/// <summary>How fresh the live reserve is, and what it costs.</summary>
internal sealed class LiveMetrics
{
    private static readonly InstrumentAdvice<double> Buckets = new()
    {
        HistogramBucketBoundaries = [0.005, 0.01, 0.025, 0.05, 0.1, 0.15, 0.25, 0.5, 1, 2.5, 5, 15, 60],
    };

    private readonly Histogram<double> latency;
    private readonly Histogram<double> duration;
    private readonly Gauge<long> position;
    private readonly Gauge<int> stale;

    public LiveMetrics(IMeterFactory meters)
    {
        var meter = meters.Create(LiveReserveWorker.MeterName);
        latency = meter.CreateHistogram(
            "claimsledger.reserve.latency", "s",
                "From recording the oldest event that is new in a live reserve, to that reserve", advice: Buckets);
        duration = meter.CreateHistogram("claimsledger.reserve.duration", "s", "The time to recompute the live reserve", advice: Buckets);
        position = meter.CreateGauge<long>("claimsledger.reserve.position", description: "The ledger position in the live reserve");
        stale = meter.CreateGauge<int>("claimsledger.reserve.stale", description: "1 while a live reserve is stale");
    }

    public void Recomputed(TimeSpan took, TimeSpan? sinceRecorded)
    {
        duration.Record(took.TotalSeconds);
        if (sinceRecorded is { } wait)
            latency.Record(Math.Max(0, wait.TotalSeconds));
    }

    public void Showing(LiveReserve reserve)
    {
        position.Record(reserve.Position);
        stale.Record(reserve.IsStale ? 1 : 0);
    }
}
