namespace ClaimsLedger.Reserving;

/// <summary>How far the simulations of one segment have come.</summary>
/// <param name="Segment">Null where segments are pooled.</param>
internal sealed record SimulationProgress(string? Segment, int Done, int Simulations)
{
    private const int Reports = 20;

    // It flows with the caller's work, so that the analyses between a page and a method need not hand it on.
    private static readonly AsyncLocal<IProgress<SimulationProgress>?> Listener = new();

    /// <summary>Runs some work, and reports on each simulation of claims that it makes.</summary>
    public static async Task<T> FollowAsync<T>(Func<Task<T>> work, IProgress<SimulationProgress> progress)
    {
        Listener.Value = progress;
        return await work().ConfigureAwait(false);
    }

    /// <summary>What to call after each run, from any thread.</summary>
    public static Action Counter(string? segment, int simulations)
    {
        var (listener, done) = (Listener.Value, 0);
        listener?.Report(new(segment, 0, simulations));
        return () =>
        {
            var count = Interlocked.Increment(ref done);
            if (count == simulations || count % Math.Max(1, simulations / Reports) == 0)
                listener?.Report(new(segment, count, simulations));
        };
    }
}
