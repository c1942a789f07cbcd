using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Store;

/// <summary>
/// The sums of every segment at one valuation date, kept in step with the ledger. A claim that changes is folded as it was
/// and as it is, so no sound claim is kept in memory, and an event costs the same on a ledger of any size.
/// </summary>
/// <param name="builder">It is taken over.</param>
/// <param name="today">The day on which it was read. Another may have another valuation date.</param>
internal sealed class LiveBook(BookBuilder builder, DataNeeds needs, long position, DateOnly today)
{
    private readonly Lock advancing = new();

    // At least this many claims have an event in the valuation month or later, and so keep the valuation date where it is.
    private int anchors = builder.Names.Segments.Count > 0 ? 1 : 0;

    public DateOnly AsOf => builder.AsOf;

    public DateOnly Today => today;

    public long Position { get; private set; } = position;

    /// <summary>False for good once it has failed to advance, perhaps half way.</summary>
    public bool IsSound { get; private set; } = true;

    /// <summary>Its portfolios share the sums. One is the same object until its segment next changes.</summary>
    public WholeBook Share() => builder.Share() with { Position = Position };

    /// <summary>Moves to a later position. If that may move the valuation date, it is no longer sound and must be read again.</summary>
    /// <param name="changed">Every event up to <paramref name="upTo"/> of each claim that has a new one.</param>
    public void Advance(ILookup<string, RecordedEvent> changed, long upTo)
    {
        lock (advancing)
        {
            // An exception half way leaves it so.
            IsSound = false;
            foreach (var events in changed)
            {
                var before = ClaimFold.Fold(events.Where(recorded => recorded.Position <= Position).Select(recorded => recorded.Event));
                var after = ClaimFold.Fold(events.Select(recorded => recorded.Event));
                if (after is not null && Selection.All.ValuationDate(after.LastEventDate, Today) > AsOf)
                    return;
                Replace(before, after);
            }

            Position = upTo;
            IsSound = anchors > 0;
        }
    }

    /// <summary>Whether its sums are all that an analysis with these needs reads.</summary>
    public bool Serves(DataNeeds wanted) =>
        !needs.Claims
        && wanted is { Claims: false, BackTo: null }
        && wanted.View.Equals(needs.View)
        && (wanted.States is null || wanted.States.Equals(needs.States));

    /// <summary>A copy for another thread, of what it <see cref="Serves"/>. Null if it is not sound.</summary>
    public WholeBook? Copy(DataNeeds wanted)
    {
        lock (advancing)
            return IsSound ? builder.Snapshot(withStates: wanted.States is not null) with { Position = Position } : null;
    }

    private void Replace(ClaimHistory? before, ClaimHistory? after)
    {
        anchors += Anchors(after) - Anchors(before);

        // An event dated after the valuation must not cost its segment a new fit.
        if (Equals(before?.AsOf(AsOf), after?.AsOf(AsOf)))
            return;
        builder.Subtract(before);
        builder.Add(after);
    }

    private int Anchors(ClaimHistory? claim) => claim?.LastEventDate >= YearMonth.Of(AsOf).FirstDay ? 1 : 0;
}
