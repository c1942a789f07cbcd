using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Store;

/// <summary>Compares all that a reserve reads of two books of one position. The sums are exact, so there is no tolerance.</summary>
internal static class BookDifferences
{
    /// <summary>Each part that differs, in words.</summary>
    public static IEnumerable<string> Between(WholeBook one, WholeBook other, DataNeeds needs)
    {
        if (!one.Held.ToHashSet().SetEquals(other.Held))
            yield return "the held claims";

        var pairs = one.Portfolios.Concat(other.Portfolios).GroupBy(portfolio => (portfolio.Segment, portfolio.Currency));
        foreach (var pair in pairs)
        {
            if (pair.ToList() is not [var first, var second] || !AreSame(first, second, needs))
                yield return $"the segment {Rejection.Quote(pair.Key.Segment ?? "")}";
        }
    }

    private static bool AreSame(Portfolio one, Portfolio other, DataNeeds needs)
    {
        if (needs.Claims)
            return one.BookedClaims.SequenceEqual(other.BookedClaims);
        try
        {
            return one.Movements.Cells.ToHashSet().SetEquals(other.Movements.Cells)
                && (needs.States is not { } space || AreSame(one.SumsOf(space), other.SumsOf(space), one.AsOf));
        }
        catch (InvalidOperationException)
        {
            // No claims could have one of these sums.
            return false;
        }
    }

    // The steps of a month that is not over are read by nothing, and a book that was wound back keeps later ones among them.
    private static bool AreSame(StateSums one, StateSums other, DateOnly asOf) => one.PageKeys.Union(other.PageKeys)
        .Where(key => key.Month <= (key.Kind == PageKind.Steps ? YearMonth.LastWholeBy(asOf) : YearMonth.Of(asOf)))
        .All(key => one.PageBytes(key).AsSpan().SequenceEqual(other.PageBytes(key)));
}
