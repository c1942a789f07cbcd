using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>The claims of a book, held ones included, from which its book at an earlier date is cut without hindsight.</summary>
internal sealed class Histories
{
    private readonly Book book;
    private readonly Selection selection;

    // Set where the claims are only those that moved lately, and the book's sums stand for the rest.
    private readonly DataNeeds? sums;

    public Histories(Book book, IEnumerable<ClaimHistory> every)
        : this(book, every, ClaimAttributes.None, sums: null)
    {
    }

    private Histories(Book book, IEnumerable<ClaimHistory> claims, ClaimAttributes where, DataNeeds? sums)
    {
        (this.book, this.sums) = (book, sums);
        selection = new Selection { Where = where };
        Claims = [.. claims.Where(claim => claim.Currency == book.Currency && (book.Segment ?? claim.Segment) == claim.Segment)];
    }

    /// <summary>At least those that have moved since the earliest date that will be asked for.</summary>
    public IReadOnlyList<ClaimHistory> Claims { get; }

    public string? Currency => book.Currency;

    /// <summary>What to read so that methods with these <paramref name="needs"/> can be fitted at earlier month ends.</summary>
    /// <param name="backTo">The earliest of them, from the valuation date.</param>
    public static DataNeeds Needs(DataNeeds needs, Selection selection, Func<DateOnly, DateOnly> backTo) =>
        needs.Claims || selection.Where.Count > 0 ? DataNeeds.EveryClaim : needs with { BackTo = backTo };

    /// <param name="needs">As <see cref="Needs"/> gave them.</param>
    /// <param name="where">Tested at each date, since a claim's later attributes were not known then.</param>
    /// <exception cref="RefusalException">The book is only triangles.</exception>
    public static Histories Of(Book book, DataNeeds needs, ClaimAttributes where, string neededBy)
    {
        if (needs.BackTo?.Invoke(book.AsOf!.Value) is not { } earliest)
            return new(book, In(book, neededBy), where, sums: null);
        var moved = book.Segments.SelectMany(segment => segment.AsPortfolio(neededBy).ClaimsMovedAfter(earliest));
        return new(book, moved.Concat(book.Held), where, needs);
    }

    /// <exception cref="RefusalException">The book is only triangles.</exception>
    public static IEnumerable<ClaimHistory> In(Book book, string neededBy) =>
        book.Segments.SelectMany(segment => segment.AsPortfolio(neededBy).Claims).Concat(book.Held);

    public Book At(YearMonth month, CancellationToken cancellation)
    {
        var date = month.LastDay;
        var cut = sums is null ? Book.Of(Claims, selection with { AsOf = date }, date) : WoundBack(month, sums.States, cancellation);
        return cut with { Segment = book.Segment, Currency = book.Currency };
    }

    /// <summary>Whether a claim, cut at <paramref name="date"/>, is one of those that are reserved then.</summary>
    public bool Counts(ClaimHistory cut, DateOnly date) => cut.Hold is null && selection.Matches(cut, date);

    /// <summary>What is fitted by itself: each segment, or all of them as one.</summary>
    public static IReadOnlyList<ReservingData> UnitsOf(Book book, Basis basis) =>
        basis.Get(CommonAssumptions.Pooled) && book.Segments.Count > 0 ? [book.Pooled()] : book.Segments;

    /// <summary>Months from the end of <paramref name="month"/> to the end of a later day.</summary>
    public static double MonthsBetween(YearMonth month, DateOnly date) =>
        YearMonth.Of(date) - month - DevelopmentCells.ShareOfMonthLeft(date);

    private Book WoundBack(YearMonth month, StateSpace? space, CancellationToken cancellation)
    {
        var date = month.LastDay;
        var moved = Claims.Where(claim => claim.LastEventDate > date).ToLookup(claim => claim.Segment);
        string[] names = [.. book.Segments.Select(segment => segment.Segment!).Union(moved.Select(segment => segment.Key))];
        var portfolios = SideBySide.Map(names, WindBack, cancellation);
        var held = book.Held.Where(claim => claim.Currency == book.Currency).Select(claim => claim.AsOf(date)).OfType<ClaimHistory>();
        return Book.Of(
            Array.FindAll(portfolios, portfolio => portfolio.FirstOrigin is not null),
            [.. held.Where(claim => claim.Hold is not null)],
            Selection.All,
            date);

        Portfolio WindBack(string name)
        {
            var now = book.Segments.FirstOrDefault(segment => segment.Segment == name) as Portfolio
                ?? new Portfolio(name, Currency, date, claims: []);
            var (movements, states) = (now.Movements.UpTo(month), space is null ? null : now.SumsOf(space).Snapshot());
            foreach (var claim in moved[name])
            {
                if (claim.Hold is null)
                {
                    states?.Rewind(claim, date);
                }
                else if (claim.AsOf(date) is { Hold: null } sound)
                {
                    movements.Add(sound);
                    states?.Add(sound);
                }
            }

            return new Portfolio(name, Currency, date, claims: null, movements, states);
        }
    }
}
