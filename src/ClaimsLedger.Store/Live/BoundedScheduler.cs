namespace ClaimsLedger.Store;

/// <summary>
/// Runs calculations, and the parallel loops inside them, on a bounded share of the thread pool. The rest is left for intake.
/// </summary>
/// <param name="within">Another whose threads these are a share of.</param>
public sealed class BoundedScheduler(int threads, BoundedScheduler? within = null)
{
    private readonly TaskFactory tasks =
        new(new ConcurrentExclusiveSchedulerPair(within?.tasks.Scheduler ?? TaskScheduler.Default, threads).ConcurrentScheduler);

    public Task<T> RunAsync<T>(Func<Task<T>> work, CancellationToken cancellation) => tasks.StartNew(work, cancellation).Unwrap();

    public Task<T> RunAsync<T>(Func<T> work, CancellationToken cancellation) => tasks.StartNew(work, cancellation);
}
