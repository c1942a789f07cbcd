using System.Diagnostics.Metrics;
using ClaimsLedger.Reserving;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace ClaimsLedger.Store;

/// <summary>
/// From time to time, holds the sums that this node has kept up in memory against those that the ledger has projected. The two
/// are made apart from each other. If they differ, the events decide which is wrong.
/// </summary>
public sealed partial class LiveSumsCheck(Ledger ledger, LiveReserves reserves, IMeterFactory meters, ILogger<LiveSumsCheck> log)
    : BackgroundService
{
    private static readonly TimeSpan LongestCatchUp = TimeSpan.FromSeconds(10);

    private readonly Counter<long> checks = meters.Create(LiveReserveWorker.MeterName).CreateCounter<long>(
        "claimsledger.reserve.checks", "{check}", "Comparisons of the live sums with the stored projection, by outcome");

    public TimeSpan Period { get; init; } = TimeSpan.FromMinutes(10);

    /// <summary>Checks now, and mends what it finds. The live reserve is stale from a finding until it is mended.</summary>
    /// <returns>What had differed, or null if the ledger moved in a way that left nothing to compare.</returns>
    internal async Task<IReadOnlyList<string>?> CheckAsync(CancellationToken cancellation)
    {
        var live = reserves.Book;
        if (live is null || await DifferencesAsync(live, cancellation) is not { } differences)
            return null;

        checks.Add(1, new KeyValuePair<string, object?>("outcome", differences.Count == 0 ? "same" : "different"));
        if (differences.Count > 0)
        {
            var parts = string.Join(", ", differences);
            LogDifference(parts);
            reserves.Doubt =
                new Note(NoteCode.SumsDiffer, $"The live sums and the stored projection differ in {parts}, and are being mended.");
            await MendAsync(cancellation);
        }

        return differences;
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (true)
        {
            await Task.Delay(reserves.Doubt is null ? Period : LongestCatchUp, stoppingToken);
            try
            {
                await (reserves.Doubt is null ? CheckAsync(stoppingToken) : MendAsync(stoppingToken));
            }
            catch (Exception e) when (!stoppingToken.IsCancellationRequested)
            {
                // The projection meets the same outage, and logs it.
                if (!LedgerException.IsOutage(e))
                    LogFailure(e);
            }
        }
    }

    private async Task<List<string>?> DifferencesAsync(LiveBook live, CancellationToken cancellation)
    {
        var stored = await ledger.ReadLiveBookAsync(live.Needs, cancellation);
        await reserves.FirstAsync(reserve => reserve.Position >= stored.Position, LongestCatchUp, cancellation);
        if (live.Copy(live.Needs) is not var (kept, mark))
            return null;

        await stored.CatchUpAsync(ledger.Events, mark.Position, cancellation);
        var areComparable = stored.IsSound && stored.Mark == mark && stored.AsOf == kept.AsOf;
        return areComparable ? [.. BookDifferences.Between(kept, stored.Share(), live.Needs)] : null;
    }

    private async Task MendAsync(CancellationToken cancellation)
    {
        var verification = await ledger.Projection.VerifyAsync(progress: null, cancellation);
        if (verification.DifferenceCount > 0)
        {
            await ledger.Projection.RebuildAsync(space: null, progress: null, cancellation);
            LogRebuilt(verification.Differences[0]);
        }

        reserves.Mended();
        LogMended();
    }

    [LoggerMessage(LogLevel.Error, "The live sums and the stored projection differ in {Parts}")]
    private partial void LogDifference(string parts);

    [LoggerMessage(LogLevel.Error, "The stored projection was wrong, and has been rebuilt from the events: {Difference}")]
    private partial void LogRebuilt(string difference);

    [LoggerMessage(LogLevel.Warning, "The stored projection agrees with the events, and the live sums are read from it again")]
    private partial void LogMended();

    [LoggerMessage(LogLevel.Warning, "The live sums could not be checked, and will be later")]
    private partial void LogFailure(Exception failure);
}
