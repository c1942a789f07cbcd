using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Files;

/// <summary>A table that holds triangles, with the rows of it that are to be read.</summary>
/// <param name="Measure">Null where its columns say what it holds.</param>
internal sealed record TriangleTable(FileTable Table, Measure? Measure, ClaimAttributes Where, IReadOnlyList<Note> Notes)
{
    /// <summary>The lines of text that stand above it, nearest first.</summary>
    public IReadOnlyList<string> Titles { get; init; } = [];

    /// <summary>The numbers of the rows that are worked out from the others.</summary>
    public IReadOnlySet<long> Workings { get; init; } = new HashSet<long>();

    /// <summary>The column that says which measure a row is of, and so names no segment.</summary>
    public int? KindColumn { get; init; }
}

/// <summary>Finds the triangles of a file wherever they stand on their sheet, and gives each as a plain table.</summary>
internal static class TriangleTables
{
    /// <exception cref="RefusalException">The file holds no table, or several that could be the one.</exception>
    public static IEnumerable<TriangleTable> Of(TriangleInput input, TriangleReading reading)
    {
        var range = CellRange.For(input.Measure, reading.Ranges);
        var options = reading.Options with { Sheet = range?.Sheet ?? reading.Options.Sheet };
        var sheets = TableFormat.Of(input.File, options).Select(sheet => Cut(input.File, sheet, range)).ToList();
        return Opened(input, options, sheets)
            .SelectMany(sheet => TablesOf(new(sheet.Table, sheet.Measure, reading.Where, []), range, reading));
    }

    /// <summary>The one sheet with data or, of several, those that are named for their measures.</summary>
    private static List<(FileTable Table, Measure? Measure)> Opened(TriangleInput input, ReadOptions options, List<TableFormat> sheets)
    {
        FileTable OpenAmong(List<TableFormat> some) => FileTable.Open(input.File, options, some, TriangleFields.IsUsual);

        var named = sheets.GroupBy(MeasureOf).Where(same => same.Key is not null && same.Key == (input.Measure ?? same.Key)).ToList();
        try
        {
            return [(OpenAmong(sheets), input.Measure)];
        }
        catch (RefusalException e) when (e.Kind == RefusalCode.SeveralSheets && named.Count > 0)
        {
            return named.ConvertAll(same => (OpenAmong([.. same]), same.Key));
        }
    }

    private static Measure? MeasureOf(TableFormat sheet) => MeasureWords.Of(sheet.Sheet ?? "").Cast<Measure?>().FirstOrDefault();

    private static IEnumerable<TriangleTable> TablesOf(TriangleTable whole, CellRange? range, TriangleReading reading)
    {
        var isPlain = whole.Table.Format.Names is not null || whole.Table.Options.HeaderRow is not null
            || new TriangleFields(whole.Table, reading.Columns).AreLong;
        var tables = isPlain || SheetRows.Of(whole.Table.Format) is not { } rows
            ? [whole]
            : OnSheet(whole, rows, range, reading).Select(Upright);
        return tables.SelectMany(table => MeasureColumn.Split(table, reading));
    }

    private static TableFormat Cut(InputFile file, TableFormat sheet, CellRange? range)
    {
        if (range is null or { IsWholeSheet: true })
            return sheet;
        var columns = Enumerable.Range(range.FirstColumn, range.LastColumn - range.FirstColumn + 1);
        return sheet.Names is null
            ? SheetPart.Within(sheet, range.FirstRow, range.LastRow, [.. columns])
            : throw file.Refuse(RefusalCode.InvalidRange, "--range is for a workbook or CSV, and this is neither.");
    }

    private static IEnumerable<TriangleTable> OnSheet(TriangleTable whole, List<TableRow> rows, CellRange? range, TriangleReading reading)
    {
        var blocks = SheetBlock.AllOf(rows);
        if (blocks is [var only])
        {
            // The likeliest header was a line of text above the ages.
            var found = whole.Table.HeaderRow < only.HeaderRow && !whole.Table.Headers.Any(AgeText.CanHeadAColumn)
                ? TableOf(only)
                : whole.Table;
            var titled = BlockChoice.MeasuresOf(only).Cast<Measure?>().FirstOrDefault();
            return [whole with { Table = found, Measure = whole.Measure ?? titled ?? MeasureOf(found.Format), Titles = only.Titles }];
        }

        if (blocks.Count == 0 || ArePagesOfOneTable(blocks, rows))
            return [whole];
        var choice = new BlockChoice(whole.Table.File, rows, blocks, range);
        var chosen = choice.Choose(whole.Measure, reading.Incremental);
        return chosen.Select(
            (one, i) => new TriangleTable(TableOf(one.Block), one.Measure, whole.Where, i == 0 ? [choice.Describe(chosen)] : [])
            {
                Titles = one.Block.Titles,
            });

        FileTable TableOf(SheetBlock block) =>
            Open(whole.Table, SheetPart.Within(whole.Table.Format, block.HeaderRow, block.LastRow, block.Columns), block.HeaderRow);
    }

    private static bool ArePagesOfOneTable(List<SheetBlock> blocks, List<TableRow> rows)
    {
        var first = blocks[0];
        var haveOneHeader = blocks.TrueForAll(block => block.Columns.SequenceEqual(first.Columns) && block.Ages.SequenceEqual(first.Ages));
        var haveOneTitle = blocks.Skip(1).All(block => block.Titles.All(first.Titles.Contains));
        return haveOneHeader && haveOneTitle
            && blocks.SelectMany(block => block.RowLabels(rows)).CountBy(label => label).All(label => label.Value == 1);
    }

    private static TriangleTable Upright(TriangleTable found)
    {
        var table = found.Table;
        var rows = SheetRows.Of(table.Format)!.FindAll(row => row.Number >= table.HeaderRow);
        var outline = rows.Count > 2 ? Outline.Of(rows) : null;
        var workings = outline is null ? Workings.Of(rows) : [];
        if ((outline ?? Rearrangement.Of(rows.FindAll(row => !workings.Contains(row.Number)))) is not { } upright)
            return found with { Workings = workings };
        return found with
        {
            Table = Open(table, SheetPart.Of(table.Format, upright.Rows), upright.Rows[0].Number),
            Notes = [.. found.Notes, .. table.Notes.Except(table.Format.Notes), upright.ToNote(table.File, workings.Count)],
        };
    }

    private static FileTable Open(FileTable whole, SheetPart part, long headerRow) =>
        FileTable.Open(whole.File, whole.Options with { HeaderRow = (int)headerRow }, [part], TriangleFields.IsUsual);
}
