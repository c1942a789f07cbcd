using System.Diagnostics;
using System.Diagnostics.Metrics;
using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace ClaimsLedger.Store;

/// <summary>
/// Recomputes the live reserve when the projection commits, the basis changes or the day passes. What happens during one
/// calculation goes into the next. Every node does this for itself, and the same position gives each the same figures.
/// </summary>
public sealed partial class LiveReserveWorker(
    Ledger ledger, ProjectionHost projection, LiveReserves reserves, IMeterFactory meters, ILogger<LiveReserveWorker> log) : BackgroundService
{
    public const string MeterName = "ClaimsLedger.Live";

    // Above this many events a second the ledger is working off a backlog, and storing it matters more than a fresh figure.
    private const int BacklogRate = 2_500;
    private const int RestsPerCalculation = 9;

    private static readonly TimeSpan LongestRest = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan LongestCalculation = TimeSpan.FromMinutes(2);
    private static readonly Note Unreachable = new("ledger-unavailable", "The ledger's database cannot be reached.");

    private readonly BoundedScheduler scheduler = new(Threads);
    private readonly LedgerFollower follower = new(ledger);
    private readonly LedgerSignals signals = new(ledger.Database);
    private readonly LiveMetrics metrics = new(meters);
    private (long Position, long Timestamp) lastLook;
    private Note? shownFault;

    /// <summary>The most threads that a calculation takes.</summary>
    public static int Threads => Environment.ProcessorCount;

    public override void Dispose()
    {
        base.Dispose();
        signals.Dispose();
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Task.WhenAll(signals.ListenAsync(stoppingToken), RecomputeForeverAsync(stoppingToken));

    private async Task RecomputeForeverAsync(CancellationToken stopping)
    {
        while (true)
        {
            try
            {
                await Task.Delay(await RecomputeAsync(stopping), stopping);
            }
            catch (OperationCanceledException) when (!stopping.IsCancellationRequested)
            {
                // The basis changed under the calculation.
                continue;
            }
            catch (Exception e) when (!stopping.IsCancellationRequested)
            {
                Show(reserves.Current?.Valuation, CauseOf(e), e is RefusalException or LedgerException || LedgerException.IsOutage(e) ? null : e);
                await Task.Delay(LongestRest / 2, stopping);
                continue;
            }

            await signals.WaitAsync(stopping);
        }
    }

    /// <returns>How long to rest before the next.</returns>
    private async Task<TimeSpan> RecomputeAsync(CancellationToken stopping)
    {
        var began = Stopwatch.GetTimestamp();
        var basisChanged = signals.BasisChanged;
        var status = await ledger.Projection.StatusAsync(stopping);
        var version = await new BasisHistory(ledger).CurrentAsync(stopping);
        var (book, recorded) = await follower.FollowAsync(status, version, stopping);
        var fault = book.Position < status.Head ? projection.FaultOf(status) : null;

        var last = reserves.Current?.Valuation;
        if (last is not null && (last.Position, last.AsOf, last.BasisVersion) == (book.Position, book.AsOf, version.Version))
        {
            Show(last, fault);
            return TimeSpan.Zero;
        }

        using var abandon = CancellationTokenSource.CreateLinkedTokenSource(stopping, basisChanged);
        Show(await ValueAsync(book, version, last, abandon), fault);
        var took = Stopwatch.GetElapsedTime(began);
        metrics.Recomputed(took, TimeProvider.System.GetUtcNow() - recorded);

        var rate = (status.Head - lastLook.Position) / Stopwatch.GetElapsedTime(lastLook.Timestamp, began).TotalSeconds;
        lastLook = (status.Head, began);
        return rate < BacklogRate ? TimeSpan.Zero : TimeSpan.FromTicks(Math.Min(took.Ticks * RestsPerCalculation, LongestRest.Ticks));
    }

    private async Task<Valuation> ValueAsync(LiveBook book, BasisVersion version, Valuation? last, CancellationTokenSource abandon)
    {
        var began = Stopwatch.GetTimestamp();
        abandon.CancelAfter(LongestCalculation);
        try
        {
            return await scheduler.RunAsync(() => new Valuation(book, version, last, ledger.Time, abandon.Token), abandon.Token);
        }
        catch (OperationCanceledException) when (Stopwatch.GetElapsedTime(began) >= LongestCalculation * 0.99)
        {
            throw new RefusalException("too-slow", $"The live basis takes over {LongestCalculation.Minutes} minutes to calculate.");
        }
    }

    private void Show(Valuation? valuation, Note? fault, Exception? defect = null)
    {
        if (fault == shownFault && valuation == reserves.Current?.Valuation)
            return;
        var reserve = valuation is null ? null : new LiveReserve(valuation, fault, reserves.Current);
        if (fault is not null && fault != shownFault)
            LogStale(fault.Message, defect);
        else if (fault is null && shownFault is not null)
            LogFresh();

        shownFault = fault;
        reserves.Show(reserve, fault);
        if (reserve is not null)
            metrics.Showing(reserve);
    }

    private static Note CauseOf(Exception failure) => failure switch
    {
        RefusalException refusal => new(refusal.Code, refusal.Message),
        _ when LedgerException.IsOutage(failure) => Unreachable,
        _ => new("calculation-failed", failure.Message),
    };

    [LoggerMessage(LogLevel.Warning, "The live reserve is stale: {Cause}")]
    private partial void LogStale(string cause, Exception? defect);

    [LoggerMessage(LogLevel.Information, "The live reserve is up to date again")]
    private partial void LogFresh();
}
