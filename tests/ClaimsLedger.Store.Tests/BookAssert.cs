using ClaimsLedger.Reserving;

namespace ClaimsLedger.Store.Tests;

internal static class BookAssert
{
    /// <summary>Asserts that two books hold the same of all that <paramref name="needs"/> asks for.</summary>
    public static void Same(Book expected, Book actual, DataNeeds needs)
    {
        Assert.Equal((expected.AsOf, expected.Currency, expected.Segment), (actual.AsOf, actual.Currency, actual.Segment));
        Assert.Equal(expected.Held, actual.Held);
        Assert.Equal(expected.Segments.Select(data => data.Segment), actual.Segments.Select(data => data.Segment));
        foreach (var (due, found) in expected.Segments.Cast<Portfolio>().Zip(actual.Segments.Cast<Portfolio>()))
        {
            Assert.Equal(Cells(due), Cells(found));
            Assert.Equal(due.RecordedStart, found.RecordedStart);
            if (needs.Claims)
                Assert.Equal(due.Claims, found.Claims);
            if (needs.States is { } space)
                Assert.Equal(Pages(due, space), Pages(found, space));
        }
    }

    private static List<(MovementKey, Movement)> Cells(Portfolio portfolio) =>
        [.. portfolio.Movements.Cells.OrderBy(cell => (cell.Key.Origin, cell.Key.Calendar)).Select(cell => (cell.Key, cell.Value))];

    // A fit reads the balances, and the steps of whole months.
    private static List<(PageKey, string)> Pages(Portfolio portfolio, StateSpace space)
    {
        var (sums, lastWhole) = (portfolio.SumsOf(space), Claims.YearMonth.LastWholeBy(portfolio.AsOf));
        var read = sums.PageKeys.Where(key => key.Kind switch
        {
            PageKind.Steps => key.Month <= lastWhole,
            PageKind.Estimates => key.Month <= Claims.YearMonth.Of(portfolio.AsOf),
            _ => true,
        }).OrderBy(key => key.Stored);
        return [.. read.Select(key => (key, Convert.ToBase64String(sums.PageBytes(key))))];
    }
}
