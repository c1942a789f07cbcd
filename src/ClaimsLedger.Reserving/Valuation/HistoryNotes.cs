using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>Says where a book's history starts, and what follows from that. Segments that share a remark get it once.</summary>
internal static class HistoryNotes
{
    private const int YearsOfAStray = 20;

    public static IEnumerable<Note> Of(Book book, Basis basis)
    {
        if (book.IsOfTriangles && basis.Has(HistoryStart.Assumption))
            return [new(NoteCode.UnusedAssumption, "[[historyFrom]] is for claims. In a triangle file, leave the earlier cells blank.")];

        var portfolios = book.Segments.OfType<Portfolio>().ToList();
        var remarks = portfolios.SelectMany(portfolio => Kept(portfolio, basis).Select(note => (portfolio.Segment, Note: note)));
        return remarks.GroupBy(remark => remark.Note, remark => remark.Segment!).Select(shared =>
            shared.Count() == portfolios.Count ? shared.Key : shared.Key.About(Note.List([.. shared], segment => segment)));
    }

    /// <exception cref="RefusalException">The valuation is before the opening balances, so no amount is known.</exception>
    public static void RequireAmounts(Portfolio portfolio, Basis basis)
    {
        if (HistoryStart.Of(portfolio, basis) is { } start && start.Date > portfolio.AsOf)
        {
            throw new RefusalException(
                RefusalCode.BeforeHistory,
                $"History starts on {start.Date.ToIso()}, so the amounts at {portfolio.AsOf.ToIso()} are not known. "
                + "Value at a later date, or import an earlier extract.");
        }
    }

    private static Note[] Kept(Portfolio portfolio, Basis basis) =>
        portfolio.NotesOnHistory.GetOrAdd(new(basis.Get(HistoryStart.Assumption)), _ => [.. Of(portfolio, basis)]);

    private static IEnumerable<Note> Of(Portfolio portfolio, Basis basis)
    {
        if (StrayOrigin(portfolio) is { } stray)
        {
            yield return new(
                NoteCode.StrayOrigin,
                $"A claim of {stray} is decades older than the rest, and stretches every triangle. If its date is a slip, correct it.");
        }

        if (HistoryStart.Of(portfolio, basis) is not { } start)
        {
            if (!basis.Has(HistoryStart.Assumption) && HistoryStart.FindJump(portfolio) is { } month)
            {
                yield return new(
                    NoteCode.OpeningBalances,
                    $"The money of years of losses first appears in {month}, as opening balances do after a migration or a first "
                    + $"extract. It is taken as development, which makes the figures wrong. Give [[historyFrom]] {month.LastDay.ToIso()}.");
            }

            yield break;
        }

        yield return new(
            NoteCode.HistoryFrom,
            $"History starts on {start.Date.ToIso()}. The amounts by then are opening balances, and earlier cells are missing.");
        if (start.LacksClosedClaims)
        {
            yield return new(
                NoteCode.IncompleteOrigins,
                $"The origins before {start.Date.ToIso()} are incomplete: the claims that had closed by then were not carried over. "
                + "Their paid and ultimates are too low, and their link ratios too high.");
        }

        var last = start.LastExtract(portfolio);
        if (start.Date <= portfolio.AsOf && last < YearMonth.LastWholeBy(portfolio.AsOf))
        {
            var date = last == start.Month ? start.Date : last.LastDay;
            yield return new(
                NoteCode.BetweenExtracts,
                $"The amounts are those of the extract of {date.ToIso()}: no later one by {portfolio.AsOf.ToIso()} moved an open claim. "
                + "Claims reported since have no amounts yet. Value at the date of an extract.");
        }
    }

    private static YearMonth? StrayOrigin(Portfolio portfolio)
    {
        if (portfolio.FirstOrigin is not { } first)
            return null;
        var isNear = portfolio.Movements.Totals.ByOrigin.ToLookup(month => month.Origin - first < 12 * YearsOfAStray);
        var near = isNear[true].Sum(month => month.Balance.Reported);
        var far = isNear[false].Sum(month => month.Balance.Reported);
        return near == 1 && far > 2 ? first : null;
    }
}
