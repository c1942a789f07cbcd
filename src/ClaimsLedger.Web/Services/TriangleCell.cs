using System.Text.Json;
using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Web;

/// <summary>One cell of a triangle, named as the triangle's document names it, and what each claim puts into it.</summary>
internal sealed class TriangleCell
{
    private readonly Measure measure;
    private readonly bool incremental;
    private readonly int step;
    private readonly int age;

    /// <exception cref="RefusalException">The origin is not a period of this grain.</exception>
    public TriangleCell(Query query, Basis basis)
    {
        var shape = TriangleShape.From(basis);
        var (calendar, origin) = (shape.OriginCalendar, query.Text(Origin));
        measure = basis.Get(TriangleAnalysis.Measure);
        incremental = basis.Get(TriangleAnalysis.View) != TriangleView.Cumulative;
        step = (int)shape.DevelopmentGrain;
        age = (int)query.WholeNumber(Age, 1, 12 * 300)!;
        (FirstOrigin, LastOrigin) = OriginPeriod.Labelled(origin!, calendar)
            ?? throw new RefusalException(
                RefusalCode.InvalidParameter,
                $"'origin' is {Rejection.Quote(origin)}, but must be such as '{calendar.Label(new YearMonth(2019, 12))}'.");

        // A link ratio is shown at the earlier of its two ages, and is made by the movement to the later one.
        if (basis.Get(TriangleAnalysis.View) == TriangleView.LinkRatios)
            age += step;
    }

    public static Parameter Origin { get; } = new("origin", "The cell's row, as in the triangle's 'origins'") { IsRequired = true };

    public static Parameter Age { get; } =
        new("age", "The cell's column, as in the triangle's 'ages'") { IsRequired = true, Kind = JsonValueKind.Number };

    public YearMonth FirstOrigin { get; }

    public YearMonth LastOrigin { get; }

    /// <summary>The claims that put anything into the cell, largest first.</summary>
    /// <param name="book">In the triangle's view.</param>
    /// <exception cref="RefusalException">The triangle at this book's date has no such cell.</exception>
    public List<(ClaimHistory Claim, decimal Value)> ClaimsIn(Book book)
    {
        var (end, valuation) = (FirstOrigin + (age - 1), YearMonth.Of(book.AsOf!.Value));
        if (end > valuation || (valuation - end) % step != 0)
        {
            throw new RefusalException(
                RefusalCode.InvalidParameter, $"At {book.AsOf.Value.ToIso()}, the triangle has no cell of this origin at age {age}.");
        }

        return
        [
            .. book.Segments.Cast<Portfolio>().SelectMany(portfolio => portfolio.Claims)
                .Where(claim => claim.OriginDate >= FirstOrigin.FirstDay && claim.OriginDate <= LastOrigin.LastDay)
                .Select(claim => (Claim: claim, Value: ValueAt(claim, end) - (incremental ? ValueAt(claim, end - step) : 0)))
                .Where(part => part.Value != 0)
                .OrderByDescending(part => Math.Abs(part.Value)).ThenBy(part => part.Claim.ClaimId, StringComparer.Ordinal),
        ];
    }

    private decimal ValueAt(ClaimHistory claim, YearMonth month) =>
        claim.StateAt(month.LastDay) is { } state ? Movement.Into(state)[measure] : 0;
}
