using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Store;

/// <summary>
/// The sums of every segment at one valuation date, kept in step with the ledger. A claim that changes is folded as it was
/// and as it is, so no sound claim is kept in memory, and an event costs the same on a ledger of any size.
/// </summary>
internal sealed class LiveBook
{
    private readonly Dictionary<SegmentKey, SegmentSums> segments;
    private readonly Dictionary<string, ClaimHistory> held;
    private readonly DataNeeds needs;
    private readonly Lock advancing = new();

    // At least this many claims have an event in the valuation month or later, and so keep the valuation date where it is.
    private int anchors;

    public LiveBook(LedgerPortfolios start, DataNeeds needs, DateOnly today)
    {
        segments = start.Portfolios.ToDictionary(
            part => new SegmentKey(part.Segment!, part.Currency), part => new SegmentSums(part, needs));
        held = start.Held.ToDictionary(claim => claim.ClaimId);
        this.needs = needs;
        anchors = segments.Count + held.Count > 0 ? 1 : 0;
        (AsOf, Position, Today) = (start.AsOf, start.Position, today);
    }

    public DateOnly AsOf { get; }

    /// <summary>The day on which it was read. Another may have another valuation date.</summary>
    public DateOnly Today { get; }

    public long Position { get; private set; }

    /// <summary>False for good once it has failed to advance, perhaps half way.</summary>
    public bool IsSound { get; private set; } = true;

    public IReadOnlyList<Portfolio> Portfolios => [.. segments.Values.Where(sums => !sums.IsEmpty).Select(sums => sums.Portfolio)];

    public IReadOnlyList<ClaimHistory> Held => [.. held.Values];

    /// <summary>Moves to a later position. If that may move the valuation date it returns false, and the book must be read again.</summary>
    /// <param name="changed">Every event up to <paramref name="position"/> of each claim that has a new one.</param>
    public bool TryAdvance(ILookup<string, RecordedEvent> changed, long position)
    {
        lock (advancing)
        {
            IsSound = false;
            return IsSound = Advance(changed, position);
        }
    }

    /// <summary>Whether its sums are all that an analysis with these needs reads.</summary>
    public bool Serves(DataNeeds wanted) =>
        wanted is { Claims: false, BackTo: null } && (wanted.States is null || (!needs.Claims && wanted.States.Equals(needs.States)));

    /// <summary>A copy for another thread, of what it <see cref="Serves"/>. Null if it is not sound.</summary>
    public LedgerPortfolios? Copy(DataNeeds wanted)
    {
        lock (advancing)
        {
            var copies = segments.Values.Where(sums => !sums.IsEmpty).Select(sums => sums.Copy(withStates: wanted.States is not null));
            return IsSound ? new([.. copies], Held, AsOf, Position) : null;
        }
    }

    private bool Advance(ILookup<string, RecordedEvent> changed, long position)
    {
        foreach (var events in changed)
        {
            var before = ClaimFold.Fold(events.Where(recorded => recorded.Position <= Position).Select(recorded => recorded.Event));
            var after = ClaimFold.Fold(events.Select(recorded => recorded.Event));
            if (after is not null && Selection.All.ValuationDate(after.LastEventDate, Today) > AsOf)
                return false;
            anchors += Anchors(after) - Anchors(before);
            Replace(before?.AsOf(AsOf), after?.AsOf(AsOf));
        }

        Position = position;
        return anchors > 0;
    }

    private int Anchors(ClaimHistory? claim) => claim?.LastEventDate >= YearMonth.Of(AsOf).FirstDay ? 1 : 0;

    private void Replace(ClaimHistory? before, ClaimHistory? after)
    {
        if (Equals(before, after))
            return;

        if (before is { Hold: null })
            SumsOf(before).Subtract(before);
        else if (before is not null)
            held.Remove(before.ClaimId);

        if (after is { Hold: null })
            SumsOf(after).Add(after);
        else if (after is not null)
            held.Add(after.ClaimId, after);
    }

    private SegmentSums SumsOf(ClaimHistory claim)
    {
        var key = SegmentKey.Of(claim);
        return segments.GetValueOrDefault(key) ?? (segments[key] = new(new Portfolio(claim.Segment, claim.Currency, AsOf, []), needs));
    }
}
