using ClaimsLedger.Claims;

namespace ClaimsLedger.Files;

/// <summary>
/// In a wide file, a column that is passed over must not be one of the triangle's under a header that was not understood.
/// </summary>
internal static class LostAges
{
    /// <exception cref="RefusalException">One stands where an age is lacking, or its cells carry on the triangle's steps.</exception>
    public static void RequireNone(FileTable table, List<int> ages, List<int> unread)
    {
        var startsLate = ages.Take(2).Select(column => PeriodText.Number(table.Headers[column])).ToList() is [> 1 and var first, { } second]
            && first > second - first && second > first;
        foreach (var column in unread.Where(column => table.Headers[column].Length > 0))
        {
            var isBefore = column == ages[0] - 1;
            var isLost = (column > ages[0] && column < ages[^1])
                || (isBefore && (startsLate || StepsDown(table, column, ages[0])))
                || (column == ages[^1] + 1 && StepsDown(table, ages[^1], column));
            if (isLost)
            {
                throw table.Refuse(
                    RefusalCode.InvalidAge,
                    table.HeaderRow,
                    column,
                    "the header is not an age, but stands where one is expected. Head it with its age, or take the column out.");
            }
        }
    }

    /// <summary>The second column has amounts for some of the origins that the first has them for, and for no other.</summary>
    private static bool StepsDown(FileTable table, int longer, int shorter)
    {
        var (both, onlyLonger) = (0, 0);
        using var rows = table.ReadRows();
        while (rows.Read())
        {
            var (inLonger, inShorter) = (SheetRows.IsAmount(rows[longer]), SheetRows.IsAmount(rows[shorter]));
            if (inShorter && !inLonger)
                return false;
            both += inShorter ? 1 : 0;
            onlyLonger += inLonger && !inShorter ? 1 : 0;
        }

        return both > 0 && onlyLonger > 0;
    }
}
