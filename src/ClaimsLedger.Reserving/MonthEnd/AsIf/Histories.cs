using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>The booked claims of a book, held ones included, from which its book at an earlier date is cut without hindsight.</summary>
internal sealed class Histories
{
    private readonly Book book;
    private readonly DataNeeds needs;
    private readonly IEnumerable<ClaimHistory> given;
    private readonly Replacement replacement;
    private readonly Lazy<Histories> ofGroup;
    private readonly Dictionary<(YearMonth, ClaimView), ReservingData> groups = [];

    private Histories(Book book, IEnumerable<ClaimHistory> claims, ClaimAttributes where, DataNeeds needs, Replacement? replacement = null)
    {
        (this.book, this.needs) = (book with { GroupAt = GroupAt }, needs);
        (given, this.replacement) = (claims, replacement ?? new([], []));
        ofGroup = new(() => book.Group is null ? this : new(book.WholeGroup(), claims, where, needs, replacement));
        Selection = new Selection { Where = where };
        Claims = [.. claims.Where(IsInScope)];
    }

    /// <summary>The book as it was given, able to give its group at any earlier month end.</summary>
    public Book Book => book;

    /// <summary>At least those that have moved since the earliest date that will be asked for.</summary>
    public IReadOnlyList<ClaimHistory> Claims { get; }

    /// <summary>Tested at each date, since a claim's later attributes were not known then.</summary>
    public Selection Selection { get; }

    /// <summary>What to read so that methods with these <paramref name="needs"/> can be fitted at earlier month ends.</summary>
    /// <param name="backTo">The earliest of them, from the valuation date.</param>
    public static DataNeeds Needs(DataNeeds needs, Selection selection, Func<DateOnly, DateOnly> backTo) =>
        needs.Claims || selection.Where.Count > 0 ? DataNeeds.EveryClaim : needs with { BackTo = backTo };

    /// <param name="needs">With which the book was read.</param>
    /// <exception cref="RefusalException">The book is only triangles.</exception>
    public static Histories Of(Book book, DataNeeds needs, ClaimAttributes where, string neededBy)
    {
        if (needs.Claims)
            return new(book, In(book.WholeGroup(), neededBy), where, needs);

        var earliest = needs.BackTo!(book.AsOf!.Value);
        var claims = book.Recent is var (after, recent) && after <= earliest ? recent.Concat(book.Held) : In(book.WholeGroup(), neededBy);
        bool IsWanted(ClaimHistory claim) =>
            claim.LastEventDate > earliest || (needs.OpenClaims && claim.Latest.Status == ClaimStatus.Open);
        return new(book, claims.Where(IsWanted), where, needs);
    }

    /// <exception cref="RefusalException">The book is only triangles.</exception>
    public static IEnumerable<ClaimHistory> In(Book book, string neededBy) =>
        book.Segments.SelectMany(segment => segment.AsPortfolio(neededBy).BookedClaims).Concat(book.Held);

    /// <summary>Months from the end of <paramref name="month"/> to the end of a later day.</summary>
    public static double MonthsBetween(YearMonth month, DateOnly date) => YearMonth.Of(date) - month - YearMonth.ShareLeftAfter(date);

    /// <summary>It is of the book's currency, and of its segment if it has one.</summary>
    public bool IsInScope(ClaimHistory claim) => claim.Currency == book.Currency && (book.Segment ?? claim.Segment) == claim.Segment;

    /// <summary>Histories whose earlier books are as if some claims had been known otherwise.</summary>
    /// <param name="replaced">As they are in the book.</param>
    public Histories Replacing(IReadOnlyList<ClaimHistory> replaced, IReadOnlyList<ClaimHistory> others) =>
        new(book, given, Selection.Where, needs, new(replaced, others));

    public Book At(YearMonth month, CancellationToken cancellation)
    {
        var builder = needs.Claims ? Afresh(month.LastDay) : WoundBack(month.LastDay, cancellation);
        foreach (var claim in replacement.Replaced.Where(IsInScope))
            builder.Subtract(claim);
        foreach (var claim in replacement.Others.Where(IsInScope))
            builder.Add(claim);

        var cut = builder.Share().Select(Selection.All);
        return book with { Segments = cut.Segments, Held = cut.Held, AsOf = cut.AsOf, SourceSegments = book.SourceSegments, Recent = null };
    }

    /// <summary>Every segment asks for the same months, so each is made once, and only its triangles are kept.</summary>
    private ReservingData GroupAt(YearMonth month, ClaimView view)
    {
        lock (groups)
        {
            if (groups.TryGetValue((month, view), out var known))
                return known;
            var pooled = (Portfolio)ofGroup.Value.At(month, CancellationToken.None).Through(view).Pooled();
            return groups[(month, view)] = pooled.MovementsUpTo(month);
        }
    }

    private BookBuilder Afresh(DateOnly date)
    {
        var builder = new BookBuilder(date, needs, Selection);
        foreach (var portfolio in book.Segments.Cast<Portfolio>().Where(portfolio => portfolio.RecordedStart is not null))
            builder.Names.AddHistoryStart(portfolio.Segment!, portfolio.RecordedStart!.Value);
        foreach (var claim in Claims)
            builder.Add(claim);
        return builder;
    }

    private BookBuilder WoundBack(DateOnly date, CancellationToken cancellation)
    {
        var ownHeld = book.Held.Where(claim => claim.Currency == book.Currency);
        var builder = BookBuilder.From(book with { Held = [.. ownHeld] }, needs, Selection, cancellation);
        builder.WindBack(date, Claims.Where(claim => claim.LastEventDate > date));
        return builder;
    }

    private sealed record Replacement(IReadOnlyList<ClaimHistory> Replaced, IReadOnlyList<ClaimHistory> Others);
}
