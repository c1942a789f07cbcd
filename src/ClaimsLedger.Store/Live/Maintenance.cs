using ClaimsLedger.Reserving;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace ClaimsLedger.Store;

/// <summary>The chores of a running ledger. One that fails is tried again later.</summary>
public sealed partial class Maintenance(Ledger ledger, ProjectionHost projection, ILogger<Maintenance> log) : BackgroundService
{
    private static readonly TimeSpan RestAfterFailure = TimeSpan.FromMinutes(1);

    private int projectedBasis;

    protected override Task ExecuteAsync(CancellationToken stoppingToken) => Task.WhenAll(
        RepeatAsync(ProjectLiveStatesAsync, TimeSpan.FromSeconds(1), stoppingToken),
        RepeatAsync(EndFrozenWriterAsync, TimeSpan.FromSeconds(10), stoppingToken));

    private async Task RepeatAsync(Func<CancellationToken, Task> chore, TimeSpan period, CancellationToken stopping)
    {
        using var timer = new PeriodicTimer(period);
        while (await timer.WaitForNextTickAsync(stopping))
        {
            try
            {
                await chore(stopping);
            }
            catch (Exception e) when (!stopping.IsCancellationRequested)
            {
                // The projection meets the same outage, and logs it.
                if (LedgerException.IsOutage(e))
                    continue;
                LogFailure(e);
                await Task.Delay(RestAfterFailure, stopping);
            }
        }
    }

    /// <summary>Has the ledger keep the sums of the live basis's states. Until it does, the same figures come from the histories.</summary>
    private async Task ProjectLiveStatesAsync(CancellationToken stopping)
    {
        if (!projection.IsLeader || await new BasisHistory(ledger).CurrentAsync(stopping) is not { } live || live.Version == projectedBasis)
            return;
        if (ReserveAnalysis.Instance.Prepare(live.ToBasis()).States is { } space && !space.Equals(await ProjectedSpaceAsync(stopping)))
        {
            await ledger.Projection.RebuildAsync(space, progress: null, stopping);
            LogRebuilt(live.Version);
        }

        projectedBasis = live.Version;
    }

    private async Task<StateSpace?> ProjectedSpaceAsync(CancellationToken cancellation)
    {
        await using var snapshot = await ledger.Projection.SnapshotAsync(cancellation);
        return snapshot.Space;
    }

    private async Task EndFrozenWriterAsync(CancellationToken stopping)
    {
        if (await FrozenWriters.EndAsync(ledger.Database, FrozenWriters.Patience, stopping))
            LogFrozenWriter();
    }

    [LoggerMessage(LogLevel.Information, "The projection now keeps the states of basis {Version}")]
    private partial void LogRebuilt(int version);

    [LoggerMessage(LogLevel.Warning, "A writer froze while storing a batch, and held up the others. Its connection has been ended")]
    private partial void LogFrozenWriter();

    [LoggerMessage(LogLevel.Warning, "A chore of the ledger failed, and will be tried again")]
    private partial void LogFailure(Exception failure);
}
