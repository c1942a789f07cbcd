using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>The claims of a book, held ones included, from which its book at any earlier date is cut without hindsight.</summary>
internal sealed class Histories
{
    private readonly Book book;
    private readonly Selection selection;

    /// <param name="where">Tested at each date, since a claim's later attributes were not known then.</param>
    public Histories(Book book, IEnumerable<ClaimHistory> claims, ClaimAttributes where)
    {
        this.book = book;
        selection = new Selection { Where = where };
        Claims = [.. claims.Where(claim => claim.Currency == book.Currency && (book.Segment ?? claim.Segment) == claim.Segment)];
    }

    public IReadOnlyList<ClaimHistory> Claims { get; }

    public string? Currency => book.Currency;

    /// <exception cref="RefusalException">The book is only triangles.</exception>
    public static IEnumerable<ClaimHistory> In(Book book, string neededBy) =>
        book.Segments.SelectMany(segment => segment.AsPortfolio(neededBy).Claims).Concat(book.Held);

    public Book At(DateOnly date) => Book.Of(Claims, selection with { AsOf = date }, date) with
    {
        Segment = book.Segment,
        Currency = book.Currency,
    };

    /// <summary>Whether a claim, cut at <paramref name="date"/>, is one of those that are reserved then.</summary>
    public bool Counts(ClaimHistory cut, DateOnly date) => cut.Hold is null && selection.Matches(cut, date);

    /// <summary>What is fitted by itself: each segment, or all of them as one.</summary>
    public static IReadOnlyList<ReservingData> UnitsOf(Book book, Basis basis) =>
        basis.Get(CommonAssumptions.Pooled) && book.Segments.Count > 0 ? [book.Pooled()] : book.Segments;

    /// <summary>Months from the end of <paramref name="month"/> to the end of a later day.</summary>
    public static double MonthsBetween(YearMonth month, DateOnly date) =>
        YearMonth.Of(date) - month - DevelopmentCells.ShareOfMonthLeft(date);
}
