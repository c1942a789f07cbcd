using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>
/// The one way from claims to a book. It cuts each claim at the valuation date, sets aside those that are held, and keeps of
/// the rest what an analysis needs. The sums are exact, so claims may be added, taken out and wound back in any order.
/// </summary>
/// <param name="selection">Its conditions choose the claims. Other segments than its own are kept only by name.</param>
internal sealed class BookBuilder(DateOnly asOf, DataNeeds needs, Selection selection)
{
    private readonly Dictionary<SegmentKey, SegmentSums> segments = [];
    private readonly ClaimSet held = new();

    // Set where all the claims go into one portfolio, whatever their segments.
    private SegmentKey? onlyKey;

    public DateOnly AsOf { get; private set; } = asOf;

    /// <summary>Of every claim that was added, at any date, chosen or not.</summary>
    public SourceNames Names { get; } = new(selection.Conditions);

    public IEnumerable<SegmentKey> Keys => segments.Keys;

    /// <summary>A store adds its sums here, and reads a change in them from here.</summary>
    public SegmentSums this[SegmentKey key]
    {
        get
        {
            if (segments.TryGetValue(key, out var sums))
                return sums;
            var isWanted = selection.Segment is null || selection.Segment == key.Segment;
            return segments[key] = new SegmentSums(key, isWanted ? needs : DataNeeds.MovementsOnly);
        }
    }

    /// <summary>The sums that a ledger stores: of whole histories as booked. A claim that is held at any date is in none.</summary>
    public static BookBuilder ForStore(StateSpace space) => new(EventLimits.LatestDate, new DataNeeds { States = space }, Selection.All);

    /// <summary>Starts from a copy of a book's claims, which <paramref name="selection"/> must have chosen.</summary>
    public static BookBuilder From(Book book, DataNeeds needs, Selection selection, CancellationToken cancellation)
    {
        var builder = new BookBuilder(book.AsOf!.Value, needs, selection);
        Portfolio[] portfolios = [.. book.Segments.Cast<Portfolio>()];
        foreach (var (portfolio, sums) in portfolios.Zip(SideBySide.Map(portfolios, one => SegmentSums.CopyOf(one, needs), cancellation)))
            builder.segments.Add(new SegmentKey(portfolio.Segment, portfolio.Currency), sums);
        builder.held.AddRange(book.Held);
        return builder;
    }

    /// <summary>Starts from a copy of one portfolio, which may be of pooled segments. Every claim goes into it.</summary>
    public static BookBuilder From(Portfolio portfolio, DataNeeds needs, Selection selection)
    {
        var key = new SegmentKey(portfolio.Segment, portfolio.Currency);
        var builder = new BookBuilder(portfolio.AsOf, needs, selection) { onlyKey = key };
        builder.segments.Add(key, SegmentSums.CopyOf(portfolio, needs));
        return builder;
    }

    /// <param name="claim">Whole, or cut at any later date. Null adds nothing.</param>
    public void Add(ClaimHistory? claim)
    {
        if (claim is null)
            return;
        Names.Add(claim);
        if (Chosen(claim) is not { } cut)
            return;
        if (cut.Hold is null)
            SumsOf(cut).Add(cut);
        else
            held.Add(cut);
    }

    /// <summary>Takes out a claim as it was added.</summary>
    public void Subtract(ClaimHistory? claim)
    {
        if (Chosen(claim) is not { } cut)
            return;
        if (cut.Hold is null)
            SumsOf(cut).Subtract(cut);
        else
            held.Remove(cut);
    }

    /// <summary>Takes out a claim as it was added, and adds it as it is now.</summary>
    public void Replace(ClaimHistory? before, ClaimHistory? after)
    {
        if (Chosen(before) is { Hold: null } old && Chosen(after) is { Hold: null } now && SumsOf(old) == SumsOf(now))
        {
            Names.Add(after!);
            SumsOf(now).Replace(old, now);
            return;
        }

        Subtract(before);
        Add(after);
    }

    /// <summary>Takes over the claims of a builder of the same date, needs and selection.</summary>
    public void Add(BookBuilder other)
    {
        Names.Add(other.Names);
        held.AddRange(other.held.All);
        foreach (var (key, sums) in other.segments)
        {
            if (segments.TryGetValue(key, out var own))
                own.Add(sums);
            else
                segments.Add(key, sums);
        }
    }

    /// <summary>Goes back to an earlier date, and holds just what a book of that date would. It reads only the claims that moved.</summary>
    /// <param name="moved">Every claim with an event after the last month that was over by <paramref name="date"/>.</param>
    public void WindBack(DateOnly date, IEnumerable<ClaimHistory> moved)
    {
        var later = AsOf;
        if (date == later)
            return;
        AsOf = date;
        foreach (var sums in segments.Values)
            sums.KeepWholeMonthsBy(date);
        foreach (var claim in moved.Select(claim => claim.AsOf(later)).OfType<ClaimHistory>())
            WindBack(claim, later);
    }

    /// <summary>The book that shares these sums, and so is good until they next change.</summary>
    public WholeBook Share() => BookOf((sums, opening) => sums.Share(AsOf, opening));

    /// <summary>The book as it is now, which later changes leave alone.</summary>
    public WholeBook Snapshot(bool withStates) => BookOf((sums, opening) => sums.Snapshot(AsOf, opening, withStates));

    private void WindBack(ClaimHistory claim, DateOnly later)
    {
        if (!selection.Counts(claim, later))
        {
            held.Remove(claim);
            Add(claim);
            return;
        }

        SumsOf(claim).Rewind(claim, AsOf);
        if (claim.AsOf(AsOf) is { } cut && !selection.Counts(cut, AsOf))
            SumsOf(cut).Subtract(cut);
    }

    private ClaimHistory? Chosen(ClaimHistory? claim) => claim?.AsOf(AsOf) is { } cut && selection.Matches(cut, AsOf) ? cut : null;

    private SegmentSums SumsOf(ClaimHistory claim) => this[onlyKey ?? SegmentKey.Of(claim)];

    private WholeBook BookOf(Func<SegmentSums, DateOnly?, Portfolio> portfolioOf)
    {
        var portfolios = segments.Where(segment => !segment.Value.IsEmpty)
            .Select(segment => portfolioOf(segment.Value, segment.Value.RecordedStart ?? Names.HistoryStartOf(segment.Key.Segment)));
        return new([.. portfolios], [.. held.All], AsOf, [.. Names.Segments]) { SourceCostTypes = [.. Names.CostTypes] };
    }
}
