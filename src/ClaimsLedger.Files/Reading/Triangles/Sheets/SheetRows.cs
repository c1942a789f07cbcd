namespace ClaimsLedger.Files;

/// <summary>What the cells of a sheet look like, before it is known which of them are a triangle's.</summary>
internal static class SheetRows
{
    // A sheet that a person laid out is far smaller. A larger one is a program's, and is read as one plain table.
    private const int MostCells = 200_000;

    /// <summary>The rows that are not blank, or null if they are too many to hold.</summary>
    public static List<TableRow>? Of(TableFormat sheet)
    {
        var (kept, cells) = (new List<TableRow>(), 0);
        using var rows = sheet.ReadRows();
        while (rows.Read())
        {
            cells += rows.Count;
            if (cells > MostCells)
                return null;
            var row = rows.Keep();
            if (row.Filled.Any())
                kept.Add(row);
        }

        return kept;
    }

    public static bool IsNumber(Cell cell) => NumberOf(cell) is not null;

    /// <summary>A number other than zero, which may only pad the triangle.</summary>
    public static bool IsAmount(Cell cell) => NumberOf(cell) is not (null or 0);

    /// <summary>With whichever decimal mark suits it, so only good for telling its size.</summary>
    public static decimal? NumberOf(Cell cell) => NumberText.TryParse(cell.Text, DecimalMark.Point, out var number, out _)
        || NumberText.TryParse(cell.Text, DecimalMark.Comma, out number, out _) ? number : null;

    /// <summary>A row's amounts from a column on.</summary>
    public static List<double> NumbersOf(TableRow row, int from) =>
    [
        .. Enumerable.Range(from, Math.Max(0, row.Count - from))
            .Select(column => (double)(NumberOf(row[column]) ?? 0))
            .Where(number => number != 0),
    ];

    /// <summary>Two or more labels that rise evenly, as ages, periods or dates do, and amounts hardly ever.</summary>
    public static bool IsAxis(IReadOnlyList<string> labels)
    {
        if (labels.Count < 2)
            return false;
        var periods = labels.Select(label => PeriodText.Period(label, 6)).ToList();
        if (periods.TrueForAll(period => period is not null))
        {
            return periods.Zip(periods.Skip(1))
                .All(pair => pair.Second!.Value.Start - pair.First!.Value.Start == (int)pair.First.Value.Grain);
        }

        var ages = AgeText.Ages(labels);
        if (Array.TrueForAll(ages, age => age is not null))
        {
            var step = ages[1] - ages[0];
            var latestStart = step == 12 && ages.Length > 2 && ages[0] % 3 == 0 ? 21 : 12;
            return step is 1 or 3 or 6 or 12 && (AgeText.SpanOf(labels[0])?.From ?? ages[0]) <= latestStart
                && ages.Zip(ages.Skip(1)).All(pair => pair.Second - pair.First == step);
        }

        return labels.All(label => !IsNumber(new Cell(label)) && DateText.TrySplit(label, out _));
    }
}
