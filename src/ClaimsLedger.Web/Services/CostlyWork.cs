using System.Threading.RateLimiting;
using ClaimsLedger.Store;

namespace ClaimsLedger.Web;

/// <summary>
/// Bounds the threads, connections and time that readers take, so that they cannot starve intake. Analyses and look-ups
/// queue apart, so that a claim can be found while simulations run. Never call it from inside its own work.
/// </summary>
internal sealed class CostlyWork(ServerLimits limits, IHostApplicationLifetime lifetime) : IDisposable
{
    private readonly BoundedScheduler scheduler = new(limits.AnalysisThreads);
    private readonly ConcurrencyLimiter analyses = new(new() { PermitLimit = limits.AnalysesAtOnce, QueueLimit = limits.AnalysesWaiting });
    private readonly ConcurrencyLimiter lookUps =
        new(new() { PermitLimit = ServerLimits.LookUpsAtOnce, QueueLimit = ServerLimits.LookUpsWaiting });

    /// <summary>Analyses that are running now.</summary>
    public int Running => limits.AnalysesAtOnce - (int)(analyses.GetStatistics()?.CurrentAvailablePermits ?? 0);

    /// <summary>Runs a calculation when its turn comes.</summary>
    /// <exception cref="UnavailableException">Too many are waiting, it took too long, or the server is stopping.</exception>
    public Task<T> RunAsync<T>(Func<CancellationToken, Task<T>> work, CancellationToken cancellation) =>
        InTurnAsync(analyses, token => AllButOneThread().RunAsync<T>(() => work(token), token), cancellation);

    /// <summary>Runs a query of the database that calculates next to nothing.</summary>
    /// <inheritdoc cref="RunAsync"/>
    public Task<T> LookUpAsync<T>(Func<CancellationToken, Task<T>> work, CancellationToken cancellation) =>
        InTurnAsync(lookUps, work, cancellation);

    public void Dispose()
    {
        analyses.Dispose();
        lookUps.Dispose();
    }

    // A simulation keeps its threads until it is done, and a triangle should not have to wait for that.
    private BoundedScheduler AllButOneThread() => new(limits.AnalysisThreads - 1, within: scheduler);

    private async Task<T> InTurnAsync<T>(ConcurrencyLimiter queue, Func<CancellationToken, Task<T>> work, CancellationToken cancellation)
    {
        using var abandon = CancellationTokenSource.CreateLinkedTokenSource(cancellation, lifetime.ApplicationStopping);
        abandon.CancelAfter(limits.AnalysisTime);
        try
        {
            using var turn = await queue.AcquireAsync(cancellationToken: abandon.Token);
            return turn.IsAcquired
                ? await work(abandon.Token)
                : throw new UnavailableException("busy", "Too many analyses are waiting. Ask again shortly.");
        }
        catch (OperationCanceledException) when (abandon.IsCancellationRequested && !cancellation.IsCancellationRequested)
        {
            throw lifetime.ApplicationStopping.IsCancellationRequested
                ? new UnavailableException("stopping", "The server is stopping.")
                : new UnavailableException(
                    "too-slow",
                    FormattableString.Invariant(
                        $"It was stopped after {limits.AnalysisTime.TotalSeconds} s. Ask for less, or use the command line."));
        }
    }
}
