namespace ClaimsLedger.Bus;

/// <summary>What holds the bus up, as its parts find it, for <see cref="BusHealth"/> to report.</summary>
internal sealed class Holdups
{
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);

    private int waiters;

    /// <summary>Why the broker takes no messages, while it has an alarm. Those that it has are still consumed.</summary>
    public string? Alarm { get; set; }

    public bool WaitsForLedger => Volatile.Read(ref waiters) > 0;

    /// <summary>Tries something with the ledger until it works.</summary>
    /// <param name="onFailure">Hears the first failure.</param>
    /// <returns>Whether there was one.</returns>
    public async Task<bool> WaitOutAsync(Func<CancellationToken, Task> attempt, Action<Exception> onFailure, CancellationToken cancellation)
    {
        if (await FailureOfAsync(attempt, cancellation) is not { } cause)
            return false;

        onFailure(cause);
        Interlocked.Increment(ref waiters);
        try
        {
            do
                await Task.Delay(Pause, cancellation);
            while (await FailureOfAsync(attempt, cancellation) is not null);
            return true;
        }
        finally
        {
            Interlocked.Decrement(ref waiters);
        }
    }

    private static async Task<Exception?> FailureOfAsync(Func<CancellationToken, Task> attempt, CancellationToken cancellation)
    {
        try
        {
            await attempt(cancellation);
            return null;
        }
        catch (Exception e) when (!cancellation.IsCancellationRequested)
        {
            return e;
        }
    }
}
