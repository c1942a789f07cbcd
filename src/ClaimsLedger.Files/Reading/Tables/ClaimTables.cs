using System.Text.RegularExpressions;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Files;

/// <summary>What a loss run has above its rows: a header of two lines, and a title with the valuation date.</summary>
internal static partial class ClaimTables
{
    /// <summary>The table with its header joined to the row above or below, if more columns are then known.</summary>
    public static FileTable WithWholeHeader(FileTable table, Func<string, bool> isKnown)
    {
        var header = table.Sample.FirstOrDefault(row => row.Number == table.HeaderRow);
        var above = table.Sample.FirstOrDefault(row => row.Number == table.HeaderRow - 1 && row.Filled.Any());
        var below = table.Sample.FirstOrDefault(row => row.Number == table.HeaderRow + 1 && IsOfWords(row));
        if (header is null)
            return table;

        FileTable?[] readings =
        [
            table,
            above is null ? null : table.WithHeader(Join(above, header, isKnown), [above, header]),
            below is null ? null : table.WithHeader(Join(header, below, isKnown), [header, below]),
        ];
        return readings.OfType<FileTable>()
            .MaxBy(reading => reading.Headers.Where(isKnown).Select(text => Header.Key(text)).Distinct().Count())!;

        static bool IsOfWords(TableRow row) => row.Filled.Count() > 1 && row.Filled.All(text => !text.Any(char.IsAsciiDigit));
    }

    /// <summary>The day at which a title says that the figures stand, as in "Valued as of 12/31/2023".</summary>
    /// <param name="order">That of the file's other dates, if they show one.</param>
    public static DateOnly? DateInTitle(FileTable table, DateOrder? order)
    {
        var stated = table.Titles.SelectMany(row => Valuation().Matches(string.Join(' ', row.Filled)))
            .Select(match => match.Groups["date"].Value);
        return stated.Select(text => Read(text, order)).OfType<DateOnly>().Distinct().ToList() is [var only] ? only : null;
    }

    // A heading over several columns is written once, over the first. One that is itself a field's name stands over its own alone.
    private static string[] Join(TableRow upper, TableRow lower, Func<string, bool> isKnown)
    {
        var (headers, heading) = (new string[Math.Max(upper.Count, lower.Count)], "");
        for (var column = 0; column < headers.Length; column++)
        {
            var (over, under) = (upper[column].ToString(), lower[column].ToString());
            heading = over.Length > 0 || under.Length == 0 ? over : heading;
            var joined = $"{heading} {under}".Trim();
            var isOfMoney = MoneyHeader.Of(column, under) is not null;
            headers[column] = isKnown(under) && !isKnown(joined) && !isOfMoney ? under : joined;
        }

        return headers;
    }

    private static DateOnly? Read(string text, DateOrder? order)
    {
        DateOrder[] orders = [DateOrder.Dmy, DateOrder.Mdy];
        var readings =
            orders.Select(one => (Order: one, Date: new DateForm(one).TryRead(new Cell(text), out var date) ? date.End : (DateOnly?)null))
            .Where(reading => reading.Date >= EventLimits.EarliestDate && reading.Date <= EventLimits.LatestDate)
            .ToList();
        return readings.DistinctBy(reading => reading.Date).Count() == 1
            ? readings[0].Date
            : readings.Find(reading => reading.Order == order).Date;
    }

    [GeneratedRegex(
        """
        \b( (valued|evaluated|valuation|evaluation) (\s+date)? (\s+(as\s+)?(of|at|on|through))? | as[\s-]+(of|at) (\s+date)? | stichtag
          | (period|month|quarter|year)\s+end(ed|ing)? (\s+date)? | extract\s+date | stand | (situation|arrêtée?s?)\s+au ) [\s:]*
        (?<date> [0-9]{1,4}[-./][0-9]{1,2}[-./][0-9]{2,4} | [0-9]{1,2}(st|nd|rd|th)?[\s.-]*\p{L}{3,9}[\s.,-]*[0-9]{4}
          | \p{L}{3,9}\.?\s+([0-9]{1,2}(st|nd|rd|th)?,?\s+)?[0-9]{4} )
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Valuation();
}
