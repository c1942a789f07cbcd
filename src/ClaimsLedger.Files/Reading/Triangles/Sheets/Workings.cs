namespace ClaimsLedger.Files;

/// <summary>
/// The rows that an actuary works out among or beneath a triangle's own: link ratios and averages, which are told by their
/// numbers whatever their labels, and further tables.
/// </summary>
internal static class Workings
{
    private const double LeastFactor = 0.3, GreatestFactor = 100;

    // A triangle's usual amount must be this many times a row's largest, or the row could be amounts too.
    private const double Contrast = 20;

    /// <param name="rows">From the header, or from the first row of bare numbers.</param>
    /// <returns>Their numbers.</returns>
    public static HashSet<long> Of(List<TableRow> rows)
    {
        if (rows.Count < 4)
            return [];
        var isBare = !rows[0][0].IsBlank && SheetRows.NumbersOf(rows[0], 0).Count == rows[0].Filled.Count();
        bool IsAge(int column) => AgeText.CanHeadAColumn(rows[0][column].ToString());
        var firstAge = isBare ? 0 : Enumerable.Range(1, rows[0].Count).FirstOrDefault(IsAge, -1);

        // With several columns of labels, a small segment could pass for factors.
        var labels = Enumerable.Range(0, Math.Max(0, firstAge)).Where(column => !rows[1][column].IsBlank).ToList();
        if (firstAge < 0 || labels.Count > 1)
            return [];

        string LabelOf(TableRow row) => labels is [var column] ? row[column].ToString() : "";
        var body = rows.Skip(1).Select(row => new Line(row, LabelOf(row), SheetRows.NumbersOf(row, firstAge))).ToList();
        var end = Enumerable.Range(2, body.Count - 2).FirstOrDefault(at => StartsAnotherTable(body, at, rows[0], firstAge), body.Count);
        return [.. FactorRows(body[..end]).Concat(body[end..]).Select(line => line.Row.Number)];
    }

    /// <summary>The numbers are of the size of factors, and far smaller than the amounts.</summary>
    public static bool AreFactors(List<double> numbers, IEnumerable<double> amounts)
    {
        var sizes = amounts.Select(Math.Abs).Order().ToList();
        return sizes.Count > 0
            && numbers.Exists(number => !double.IsInteger(number))
            && numbers.TrueForAll(number => number is > LeastFactor and < GreatestFactor)
            && Contrast * numbers.Max() < sizes[sizes.Count / 2];
    }

    private static IEnumerable<Line> FactorRows(List<Line> body)
    {
        var (first, above) = (body[0], body[0]);
        HashSet<string> labels = [first.Label];
        foreach (var (at, line) in body.Index().Skip(1))
        {
            var next = body.ElementAtOrDefault(at + 1);
            var isTitle = line.Numbers.Count == 0 && !PeriodText.IsOrigin(line.Label) && next is not null && IsFactors(next);
            if (isTitle || IsFactors(line))
            {
                yield return line;
                continue;
            }

            labels.Add(line.Label);
            above = line;
        }

        // A small origin is still an origin, unless it has no place among the others.
        bool IsFactors(Line line)
        {
            var isOutOfStep = line.Numbers.Count > above.Numbers.Count && above.Numbers.Count < first.Numbers.Count;
            var hasNoPlace = (line.Label.Length > 0 && labels.Contains(line.Label))
                || (PeriodText.IsOrigin(first.Label) && !PeriodText.IsOrigin(line.Label))
                || (isOutOfStep && !PeriodText.HasYear(line.Label));
            return hasNoPlace && AreFactors(line.Numbers, first.Numbers);
        }
    }

    /// <summary>After a blank row, a title such as "Premium", or a header of words that is not the triangle's own again.</summary>
    private static bool StartsAnotherTable(List<Line> body, int at, TableRow header, int firstAge)
    {
        var (row, label, numbers) = body[at];
        if (row.Number == body[at - 1].Row.Number + 1 || numbers.Count > 0 || PeriodText.IsOrigin(label))
            return false;
        var words = Enumerable.Range(firstAge, Math.Max(0, row.Count - firstAge))
            .Count(column => !row[column].IsMissing && !row[column].Text.SequenceEqual(header[column].Text));
        return words > 1 || (row.Filled.ToList() is [var title] && MeasureWords.IsOtherAmount(title));
    }

    private sealed record Line(TableRow Row, string Label, List<double> Numbers);
}
