using System.Text.RegularExpressions;

namespace ClaimsLedger.Files;

/// <summary>Sets out a table of premium with a header, and a row for each period, if it is laid out in another way.</summary>
internal static partial class ExposureLayout
{
    private static readonly KeptCell[] UsualHeader = [new(TriangleFields.Origin), new(TriangleFields.Exposure)];

    public static FileTable Upright(FileTable table)
    {
        if (table.Format.Names is not null || SheetRows.Of(table.Format) is not { } all)
            return table;
        var rows = all.FindAll(row => row.Number >= table.HeaderRow);
        if ((WithoutHeader(rows) ?? Across(rows) ?? ByQuarter(rows) ?? YearAndQuarter(table, rows)) is not { } lines)
            return table;

        // Rows keep their numbers for messages, and the header of a file that has none stands before them all.
        var shift = lines[0].Number == 0 ? 1 : 0;
        var part = SheetPart.Of(table.Format, [.. lines.Select(line => (line.Number + shift, line.Cells))]);
        return FileTable.Open(table.File, table.Options with { HeaderRow = (int)lines[0].Number + shift }, [part], TriangleFields.IsUsual);
    }

    private static List<(long Number, KeptCell[] Cells)>? WithoutHeader(List<TableRow> rows) =>
        rows[0].Filled.ToList() is [var first, var second] && PeriodText.IsOrigin(first) && SheetRows.IsNumber(new Cell(second))
            ? [(rows[0].Number - 1, UsualHeader), .. rows.Select(row => (row.Number, KeptCell.AllOf(row)))]
            : null;

    /// <summary>Periods across the top, and one row of amounts or one that is labelled as premium.</summary>
    private static List<(long Number, KeptCell[] Cells)>? Across(List<TableRow> rows)
    {
        var periods = ColumnsOf(rows[0], text => PeriodText.IsOrigin(text) && PeriodText.Number(text) is null);
        var amounts = rows.Count == 2 ? rows[1..] : rows.FindAll(row => TriangleFields.IsExposure(row[0].ToString()));
        return periods.Count > 1 && amounts is [var only]
            ? [(rows[0].Number, UsualHeader), .. periods.Select(column => Line(only, rows[0][column].ToString(), column))]
            : null;
    }

    /// <summary>Years down the side, and Q1 to Q4 across the top.</summary>
    private static List<(long Number, KeptCell[] Cells)>? ByQuarter(List<TableRow> rows)
    {
        var quarters = ColumnsOf(rows[0], QuarterHeader().IsMatch);
        var lines = rows.Skip(1).Where(row => !row.LooksLikeTotal)
            .SelectMany(row => quarters.Select(column => Line(row, $"{row[0].ToString()} {rows[0][column].ToString()}", column)));
        return quarters is [1, 2, 3, 4] ? [(rows[0].Number, UsualHeader), .. lines] : null;
    }

    private static List<(long Number, KeptCell[] Cells)>? YearAndQuarter(FileTable table, List<TableRow> rows)
    {
        var years =
            ColumnsOf(rows[0], header => Header.Key(header) is var key && (key is "ay" || key.EndsWith("year", StringComparison.Ordinal)));
        if (years is not [var year] || TriangleFields.PartOfYear(table, Enumerable.Range(0, table.Headers.Count)) is not { } part)
            return null;

        KeptCell[] Joined(TableRow row) =>
        [
            row == rows[0] ? UsualHeader[0] : new(PeriodText.Joined(row[year].ToString(), row[part].ToString(), table.Headers[part])),
            .. KeptCell.AllOf(row).Where((_, column) => column != year && column != part),
        ];
        return rows.ConvertAll(row => (row.Number, Joined(row)));
    }

    private static List<int> ColumnsOf(TableRow header, Func<string, bool> matches) =>
        [.. Enumerable.Range(0, header.Count).Where(column => matches(header[column].ToString()))];

    private static (long Number, KeptCell[] Cells) Line(TableRow row, string period, int column) =>
        (row.Number, [new(period), KeptCell.Of(row[column])]);

    [GeneratedRegex("^(?:q|qtr|quarter) ?[1-4]$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex QuarterHeader();
}
