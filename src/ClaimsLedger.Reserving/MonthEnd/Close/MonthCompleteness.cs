using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>A month that is closed before all of it has been loaded looks like a quiet one, and every method takes it for that.</summary>
internal static class MonthCompleteness
{
    private const int MonthsCompared = 12;

    // Fewer than this are too few to tell a gap from chance.
    private const int LeastUsualMovements = 20;

    public static IEnumerable<Note> Of(Book book)
    {
        var month = YearMonth.Of(book.AsOf!.Value);
        foreach (var portfolio in book.Segments.Cast<Portfolio>())
        {
            var byMonth = portfolio.Movements.Cells
                .AggregateBy(
                    cell => cell.Key.Calendar,
                    0L,
                    (count, cell) => count + cell.Value.Reported + Math.Abs(cell.Value.Settled + cell.Value.Voided))
                .ToDictionary();
            var earlier = Enumerable.Range(1, MonthsCompared).Select(back => byMonth.GetValueOrDefault(month - back)).Order().ToList();
            var (own, usual) = (byMonth.GetValueOrDefault(month), earlier[MonthsCompared / 2]);
            var hasNoMovement = !byMonth.ContainsKey(month) && Enumerable.Range(1, 3).All(back => byMonth.ContainsKey(month - back));
            if (hasNoMovement || (usual >= LeastUsualMovements && own < 0.6 * usual && own < earlier[0]))
            {
                yield return Note.Of(
                    NoteCode.IncompleteMonth,
                    $"{portfolio.Segment}: {month} may not be fully loaded: {own:N0} reports and closings, where {usual:N0} is usual.");
            }
        }
    }
}
