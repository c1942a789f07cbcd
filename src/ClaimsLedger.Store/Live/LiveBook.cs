using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Store;

/// <summary>
/// The sums of every segment at one valuation date, kept in step with the ledger. A claim that changes is folded as it was
/// and as it is, so no sound claim is kept in memory, and an event costs the same on a ledger of any size.
/// </summary>
/// <param name="builder">It is taken over.</param>
/// <param name="today">The day on which it was read. Another may have another valuation date.</param>
internal sealed class LiveBook(BookBuilder builder, DataNeeds needs, LedgerMark mark, DateOnly today)
{
    public const int PageEvents = 5_000;

    private readonly Lock advancing = new();
    private readonly Dictionary<SegmentKey, WholeMonthWork> keptWork = [];

    // At least this many claims have an event in the valuation month or later, and so keep the valuation date where it is.
    private int anchors = builder.Names.Segments.Count > 0 ? 1 : 0;

    public DateOnly AsOf => builder.AsOf;

    public DateOnly Today => today;

    public DataNeeds Needs => needs;

    public LedgerMark Mark { get; private set; } = mark;

    public long Position => Mark.Position;

    /// <summary>False for good once it has failed to advance, perhaps half way.</summary>
    public bool IsSound { get; private set; } = true;

    // A method that reads the claims themselves may read anything of them.
    private bool KeepsWork => needs is { Claims: false, States: not null };

    /// <summary>Its portfolios share the sums. One is the same object until its segment next changes.</summary>
    public WholeBook Share()
    {
        var book = builder.Share() with { Position = Position };
        foreach (var portfolio in KeepsWork ? book.Portfolios : [])
        {
            var key = new SegmentKey(portfolio.Segment, portfolio.Currency);
            keptWork.TryAdd(key, new WholeMonthWork());
            portfolio.KeptWork = keptWork[key];
        }

        return book;
    }

    /// <summary>
    /// Moves on to a position. If that may move the valuation date, or the ledger has lost an event that is in the book, it is no
    /// longer sound and must be read again.
    /// </summary>
    /// <returns>When the oldest of the new events was recorded.</returns>
    public async Task<DateTimeOffset?> CatchUpAsync(EventLog log, long position, CancellationToken cancellation)
    {
        DateTimeOffset? oldest = null;
        while (IsSound && Position < position)
        {
            var changed = await log.ChangesAsync(Position, Math.Min(position, Position + PageEvents), cancellation);
            var news = changed.Events.SelectMany(events => events).Where(recorded => recorded.Position > Position);
            oldest ??= news.Min(recorded => (DateTimeOffset?)recorded.RecordedAt);
            Advance(changed);
        }

        return oldest;
    }

    /// <summary>Whether its sums are all that an analysis with these needs reads.</summary>
    public bool Serves(DataNeeds wanted) =>
        !needs.Claims
        && wanted is { Claims: false, BackTo: null }
        && wanted.View.Equals(needs.View)
        && (wanted.States is null || wanted.States.Equals(needs.States));

    /// <summary>A copy for another thread, of what it <see cref="Serves"/>. Null if it is not sound.</summary>
    public (WholeBook Book, LedgerMark Mark)? Copy(DataNeeds wanted)
    {
        lock (advancing)
            return IsSound ? (builder.Snapshot(withStates: wanted.States is not null) with { Position = Position }, Mark) : null;
    }

    private void Advance(ChangedClaims changed)
    {
        lock (advancing)
        {
            // An exception half way leaves it so.
            IsSound = false;
            if (changed.From != Mark || changed.To.RecordedAt is null)
                return;
            var change = new BookBuilder(AsOf, needs, Selection.All);
            foreach (var events in changed.Events)
            {
                var before = ClaimFold.Fold(events.Where(recorded => recorded.Position <= Position).Select(recorded => recorded.Event));
                var after = ClaimFold.Fold(events.Select(recorded => recorded.Event));
                if (after is not null && Selection.All.ValuationDate(after.LastEventDate, Today) > AsOf)
                    return;

                // Where a segment's history starts is the latest date of all its claims, which no one claim can take back.
                if (before?.HistoryFrom != after?.HistoryFrom || (after?.HistoryFrom is not null && before?.Segment != after.Segment))
                    return;
                Replace(before, after, change);
            }

            foreach (var key in KeepsWork ? change.Keys : [])
            {
                if (WholeMonthWork.IsUndoneBy(change[key].States!, YearMonth.LastWholeBy(AsOf)))
                    keptWork.Remove(key);
            }

            Mark = changed.To;
            IsSound = anchors > 0;
        }
    }

    /// <param name="change">Gathers the difference that this makes to the sums.</param>
    private void Replace(ClaimHistory? before, ClaimHistory? after, BookBuilder change)
    {
        anchors += Anchors(after) - Anchors(before);

        // An event dated after the valuation must not cost its segment a new fit.
        if (Equals(before?.AsOf(AsOf), after?.AsOf(AsOf)))
            return;
        builder.Replace(before, after);
        if (KeepsWork)
            change.Replace(before, after);
    }

    private int Anchors(ClaimHistory? claim) => claim?.LastEventDate >= YearMonth.Of(AsOf).FirstDay ? 1 : 0;
}
