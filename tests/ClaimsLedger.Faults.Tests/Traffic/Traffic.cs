namespace ClaimsLedger.Faults.Tests;

/// <summary>Keeps parcels coming, a few at a time, until it is stopped.</summary>
internal sealed class Traffic : IAsyncDisposable
{
    private const int InFlight = 8;
    private const int MostParcels = 20_000;

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(400);

    private readonly SemaphoreSlim hurried = new(0);
    private readonly Task flowing;
    private volatile bool stopping;

    public Traffic(Workload workload, Courier courier) => flowing = Parallel.ForEachAsync(
        ParcelsAsync(workload),
        new ParallelOptions { MaxDegreeOfParallelism = InFlight },
        async (parcel, _) => await courier.SendAsync(parcel));

    /// <summary>Sends a burst, and returns at some moment within it, so that what comes next meets work in progress.</summary>
    public async Task SurgeAsync(Random random)
    {
        if (flowing.IsFaulted)
            await flowing;
        hurried.Release(2 * InFlight);
        await Task.Delay(random.Next(5, 80));
    }

    /// <summary>Returns when every parcel that was begun has been acknowledged.</summary>
    public async Task FinishAsync()
    {
        stopping = true;
        await flowing;
    }

    public async ValueTask DisposeAsync()
    {
        await FinishAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        hurried.Dispose();
    }

    private async IAsyncEnumerable<Parcel> ParcelsAsync(Workload workload)
    {
        for (var sent = 0; sent < MostParcels && !stopping; sent++)
        {
            yield return workload.Next();
            await hurried.WaitAsync(Pause);
        }
    }
}
