using System.Diagnostics;
using System.Diagnostics.Metrics;
using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace ClaimsLedger.Store;

/// <summary>
/// Recomputes the live reserve when events are stored, the basis changes or the day passes. What happens during one
/// calculation goes into the next. Every node does this for itself, and the same position gives each the same figures.
/// </summary>
public sealed partial class LiveReserveWorker(
    Ledger ledger, ProjectionHost projection, LiveReserves reserves, IMeterFactory meters, ILogger<LiveReserveWorker> log)
    : BackgroundService
{
    public const string MeterName = "ClaimsLedger.Live";

    // Above this many events a second the ledger is working off a backlog, and storing it matters more than a fresh figure.
    private const int BacklogRate = 2_500;
    private const int BacklogEvents = 600;
    private const int RestsPerCalculation = 9;

    private static readonly TimeSpan LongestRest = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan LongestCalculation = TimeSpan.FromMinutes(2);
    private static readonly TimeSpan RestAfterFailure = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan RestAfterTooSlow = TimeSpan.FromMinutes(15);

    private static readonly Note Overdue = new(NoteCode.Recalculating, "The next reserve is taking long to read or to calculate.");
    private static readonly Note TooSlow =
        Note.Of(NoteCode.TooSlow, $"The live basis takes over {LongestCalculation.Minutes} minutes to calculate.");
    private static readonly Note Unreachable = new(NoteCode.LedgerUnavailable, "The ledger's database cannot be reached.");

    private readonly BoundedScheduler scheduler = new(Threads);
    private readonly LedgerFollower follower = new(ledger);
    private readonly LedgerSignals signals = new(ledger.Database, reserves.Closes);
    private readonly LiveMetrics metrics = new(meters);
    private (long Position, long Timestamp) lastLook;
    private BasisVersion? basis;
    private (int Version, IReadOnlyList<PeriodPremium> Periods) premium = (0, []);
    private (int Version, DateTimeOffset? ImportedAt) premiumSeen;
    private LiveBook? valued;
    private int mendings;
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
            using var abandon = CancellationTokenSource.CreateLinkedTokenSource(stopping, signals.BasisChanged);
            try
            {
                var recomputing = RecomputeAsync(abandon.Token);
                await ((Task)recomputing).WaitAsync(projection.LongestLag, stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                if (!recomputing.IsCompleted && !stopping.IsCancellationRequested)
                    Show(reserves.Current?.Valuation, shownFault ?? Overdue);

                var (valuation, rest) = await recomputing;
                Show(valuation, fault: null);
                await Task.Delay(rest, abandon.Token);
                await signals.WaitAsync(stopping);
            }
            catch (Exception) when (abandon.IsCancellationRequested || stopping.IsCancellationRequested)
            {
                stopping.ThrowIfCancellationRequested();
            }
            catch (Exception e)
            {
                var cause = CauseOf(e);
                Show(reserves.Current?.Valuation, cause, cause.Is(NoteCode.CalculationFailed) ? e : null);
                await Task.Delay(cause == TooSlow ? RestAfterTooSlow : RestAfterFailure, abandon.Token)
                    .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }

    private async Task<(LiveValuation Valuation, TimeSpan RestFor)> RecomputeAsync(CancellationToken cancellation)
    {
        var began = Stopwatch.GetTimestamp();
        if (reserves.Doubt is { } doubt)
            throw doubt.ToRefusal();
        if (mendings != reserves.Mendings)
        {
            mendings = reserves.Mendings;
            follower.Forget();
        }

        var look = await LedgerLook.TakeAsync(ledger, basis, cancellation);
        basis = look.Basis;
        var (head, version) = (look.Head.Position, look.Basis);
        var (book, recorded) = await follower.FollowAsync(look, cancellation);
        reserves.Book = book;

        var last = reserves.Current?.Valuation;
        if (premiumSeen != look.Premium)
        {
            premium = (look.Premium.Version, await ledger.Premium.AtAsync(look.Premium.Version, cancellation));
            premiumSeen = look.Premium;
        }

        // Kept fits were made with the old premium.
        last = last?.Premium == premium ? last : null;

        // Another book may have other events at the same position.
        if (last is not null && book == valued && last.Mark == book.Mark)
            return (last, TimeSpan.Zero);

        var valuation = await ValueAsync(book, version, last, cancellation);
        valued = book;
        var took = Stopwatch.GetElapsedTime(began);
        metrics.Recomputed(took, TimeProvider.System.GetUtcNow() - recorded);

        var (events, seconds) = (head - lastLook.Position, Stopwatch.GetElapsedTime(lastLook.Timestamp, began).TotalSeconds);
        lastLook = (head, began);
        var isBacklog = events > BacklogEvents && events > BacklogRate * seconds;
        return (valuation, TimeSpan.FromTicks(isBacklog ? Math.Min(took.Ticks * RestsPerCalculation, LongestRest.Ticks) : 0));
    }

    private async Task<LiveValuation> ValueAsync(LiveBook book, BasisVersion version, LiveValuation? last, CancellationToken cancellation)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        limit.CancelAfter(LongestCalculation);
        try
        {
            return await scheduler.RunAsync(() => new LiveValuation(book, version, premium, last, ledger.Time, limit.Token), limit.Token);
        }
        catch (Exception) when (limit.IsCancellationRequested && !cancellation.IsCancellationRequested)
        {
            throw TooSlow.ToRefusal();
        }
    }

    private void Show(LiveValuation? valuation, Note? fault, Exception? defect = null)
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
        RefusalException refusal => Note.Of(refusal),
        _ when LedgerException.IsOutage(failure) => Unreachable,
        LedgerException => new(NoteCode.ProjectionPaused, $"The projection is paused. {failure.Message}"),
        AggregateException { InnerException: { } first } => CauseOf(first),
        _ => new(NoteCode.CalculationFailed, failure.Message),
    };

    [LoggerMessage(LogLevel.Warning, "The live reserve is stale: {Cause}")]
    private partial void LogStale(string cause, Exception? defect);

    [LoggerMessage(LogLevel.Information, "The live reserve is up to date again")]
    private partial void LogFresh();
}
