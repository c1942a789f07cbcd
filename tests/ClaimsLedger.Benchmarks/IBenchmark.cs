namespace ClaimsLedger.Benchmarks;

/// <summary>One measurement, or a few that share their set-up. The program finds every class that implements this.</summary>
internal interface IBenchmark
{
    string Name { get; }

    /// <summary>It works on <see cref="Bench.Events"/> events, and so runs once for each size that is asked for.</summary>
    bool GrowsWithEvents => false;

    Task RunAsync(Bench bench, CancellationToken cancellation);
}
