using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Files;

/// <summary>A table that holds triangles, with the rows of it that are to be read.</summary>
/// <param name="Measure">Null where its columns say what it holds.</param>
internal sealed record TriangleTable(FileTable Table, Measure? Measure, ClaimAttributes Where, IReadOnlyList<Note> Notes);

/// <summary>Finds the triangles of a file wherever they stand on their sheet, and gives each as a plain table.</summary>
internal static class TriangleTables
{
    /// <exception cref="RefusalException">The file holds no table, or several that could be the one.</exception>
    public static IEnumerable<TriangleTable> Of(TriangleInput input, TriangleReading reading)
    {
        var range = CellRange.For(input.Measure, reading.Ranges);
        var options = reading.Options with { Sheet = range?.Sheet ?? reading.Options.Sheet };
        var sheets = TableFormat.Of(input.File, options).Select(sheet => Cut(input.File, sheet, range)).ToList();
        var whole =
            new TriangleTable(FileTable.Open(input.File, options, sheets, TriangleFields.IsUsual), input.Measure, reading.Where, []);
        var isPlain = whole.Table.Format.Names is not null || options.HeaderRow is not null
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
            var found = whole.Table.HeaderRow < only.HeaderRow && !whole.Table.Headers.Any(PeriodText.CanHeadAColumn)
                ? TableOf(only)
                : whole.Table;
            var titled = BlockChoice.MeasuresOf(only).Cast<Measure?>().FirstOrDefault();
            return [whole with { Table = found, Measure = whole.Measure ?? titled }];
        }

        if (blocks.Count == 0 || ArePagesOfOneTable(blocks, rows))
            return [whole];
        var choice = new BlockChoice(whole.Table.File, blocks, range);
        var chosen = choice.Choose(whole.Measure, reading.Incremental);
        return chosen.Select(
            (one, i) => new TriangleTable(TableOf(one.Block), one.Measure, whole.Where, i == 0 ? [choice.Describe(chosen)] : []));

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
        if (Rearrangement.Of(SheetRows.Of(table.Format)!.FindAll(row => row.Number >= table.HeaderRow)) is not { } upright)
            return found;
        return found with
        {
            Table = Open(table, SheetPart.Of(table.Format, upright.Rows), upright.Rows[0].Number),
            Notes = [.. found.Notes, .. table.Notes.Except(table.Format.Notes), upright.ToNote(table.File)],
        };
    }

    private static FileTable Open(FileTable whole, SheetPart part, long headerRow) =>
        FileTable.Open(whole.File, whole.Options with { HeaderRow = (int)headerRow }, [part], TriangleFields.IsUsual);
}
