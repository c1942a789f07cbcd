namespace ClaimsLedger.Reserving;

internal static class Parallelism
{
    /// <summary>Keeps a parallel loop on its caller's scheduler, so that a server can bound the threads that analyses take.</summary>
    public static ParallelOptions Options(CancellationToken cancellation) =>
        new() { CancellationToken = cancellation, TaskScheduler = TaskScheduler.Current };
}
