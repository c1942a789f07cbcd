using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>The data of one analysis: the selected segments in one currency at one valuation date, from any source.</summary>
public sealed record Book
{
    /// <summary>In the order of their names. Empty if no sound claim is selected.</summary>
    public required IReadOnlyList<ReservingData> Segments { get; init; }

    /// <summary>Null only for triangles that carry no dates.</summary>
    public required DateOnly? AsOf { get; init; }

    /// <summary>The ledger position that the data reflects. Null for a file.</summary>
    public long? Position { get; init; }

    public string? Currency { get; init; }

    /// <summary>The segment that was asked for, if one was.</summary>
    public string? Segment { get; init; }

    /// <summary>The selected claims that are held, cut at the valuation date.</summary>
    public IReadOnlyList<ClaimHistory> Held { get; init; } = [];

    /// <summary>What the source has to say of the data, such as how a file was read.</summary>
    public IReadOnlyList<Note> Notes { get; init; } = [];

    /// <summary>The source's premium, of any segment and currency. Where periods overlap, the later in the list stands.</summary>
    public IReadOnlyList<PeriodPremium> Premium { get; init; } = [];

    /// <summary>The last of a ledger's imports that <see cref="Premium"/> reflects.</summary>
    internal int PremiumVersion { get; init; }

    /// <summary>The segments, as they were before any pooling.</summary>
    internal IReadOnlyList<ReservingData> Unpooled
    {
        get => Segments is [{ Segment: null }] ? field ?? Segments : Segments;
        private init;
    }

    /// <summary>The segments that the source has at any date and in any currency, chosen or not.</summary>
    internal IReadOnlyList<string> SourceSegments
    {
        get => field ?? [.. Segments.Select(segment => segment.Segment).OfType<string>()];
        init;
    }

    /// <summary>Those of the claims that were read, which are all of them under a view by cost type.</summary>
    internal IReadOnlyList<string> SourceCostTypes { get; init; } = [];

    /// <summary>Where not every claim was read: the sound ones that moved after a date, as booked and cut at the valuation date.</summary>
    internal (DateOnly After, IReadOnlyList<ClaimHistory> Claims)? Recent { get; init; }

    /// <summary>Its claims were chosen by their attributes.</summary>
    internal bool HasConditions { get; init; }

    /// <summary>It is one segment of several that are each analysed alone.</summary>
    internal bool IsOneOfSeveral { get; init; }

    /// <summary>Where it is one of the segments that were read: all of them.</summary>
    internal IReadOnlyList<ReservingData>? Group { get; init; }

    /// <summary>Where it is valued at earlier dates: the sum of all the segments that were read, as known at a month end.</summary>
    internal Func<YearMonth, ClaimView, ReservingData>? GroupAt { get; init; }

    /// <summary>It has no claims, only triangles.</summary>
    internal bool IsOfTriangles => Segments is [GivenTriangles, ..];

    /// <summary>The book of whole histories, which it cuts at the valuation date.</summary>
    /// <exception cref="RefusalException">The selection names what no claim has, or leaves several currencies.</exception>
    public static Book Of(IReadOnlyCollection<ClaimHistory> histories, Selection selection, DateOnly today)
    {
        var asOf = selection.ValuationDate(histories.Max(history => (DateOnly?)history.LastEventDate), today);
        var builder = new BookBuilder(asOf, DataNeeds.EveryClaim, selection);
        foreach (var history in histories)
            builder.Add(history);
        builder.Names.RequireConditions();
        return builder.Share().Select(selection);
    }

    /// <summary>All the segments as one.</summary>
    public ReservingData Pooled() => Segments switch
    {
        [] => new Portfolio(Segment, Currency, AsOf ?? EventLimits.EarliestDate, claims: []),
        [var only] => only,
        _ => Segments[0].PoolWith([.. Segments.Skip(1)]),
    };

    /// <summary>The same claims in a view. Held claims stay as they were booked.</summary>
    /// <exception cref="RefusalException">The view needs claims, and the book has only triangles.</exception>
    internal Book Through(ClaimView view) => this with { Segments = [.. Segments.Select(segment => segment.Through(view))] };

    /// <summary>The book of one of this one's <see cref="Segments"/>.</summary>
    internal Book Only(ReservingData segment) => this with
    {
        Segments = [segment],
        Segment = segment.Segment,
        Held = [.. Held.Where(claim => claim.Segment == segment.Segment)],
        SourceSegments = SourceSegments,
        IsOneOfSeveral = Segments.Count > 1,
        Group = Segment is null ? Segments : Group,
    };

    /// <summary>The book that this one is <see cref="Only"/> a segment of, or else itself.</summary>
    internal Book WholeGroup() => Group is null ? this : this with { Segments = Group, Segment = null, Group = null };

    /// <summary>The book whose segments are what is fitted by itself: these, or all of them as one.</summary>
    internal Book InUnits(Basis basis) =>
        Segments.Count > 1 && basis.Get(CommonAssumptions.Pooled)
            ? this with { Segments = [Pooled()], Unpooled = Segments, SourceSegments = SourceSegments }
            : this;
}
