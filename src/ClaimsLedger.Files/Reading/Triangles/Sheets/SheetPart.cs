using ClaimsLedger.Reserving;

namespace ClaimsLedger.Files;

/// <summary>A cell that is kept apart from its row.</summary>
internal readonly record struct KeptCell(string Text, bool IsTyped = false)
{
    public static KeptCell Of(Cell cell) => new(cell.ToString(), cell.IsTyped);

    public static KeptCell[] AllOf(TableRow row) => [.. Enumerable.Range(0, row.Count).Select(column => Of(row[column]))];
}

/// <summary>Some of a sheet's cells, cut out or rearranged, as a table of their own. Rows keep their numbers, for messages.</summary>
internal sealed class SheetPart : TableFormat
{
    private readonly TableFormat sheet;
    private readonly Func<RowReader> open;

    private SheetPart(TableFormat sheet, Func<RowReader> open) => (this.sheet, this.open) = (sheet, open);

    public override string Description => sheet.Description;

    public override string? Sheet => sheet.Sheet;

    public override IEnumerable<Note> Notes => sheet.Notes;

    public static SheetPart Within(TableFormat sheet, long firstRow, long lastRow, int[] columns) =>
        new(sheet, () => new CutRows(sheet.ReadRows(), firstRow, lastRow, columns));

    public static SheetPart Of(TableFormat sheet, IReadOnlyList<(long Number, KeptCell[] Cells)> rows) =>
        new(sheet, () => new KeptRows(rows));

    public override RowReader ReadRows() => open();

    private sealed class CutRows(RowReader rows, long firstRow, long lastRow, int[] columns) : RowReader
    {
        public override double Share => rows.Share;

        public override Cell this[int column] => column < Count ? rows[columns[column]] : default;

        public override bool Read()
        {
            while (rows.Read() && rows.Number <= lastRow)
            {
                if (rows.Number < firstRow)
                    continue;
                var past = Array.BinarySearch(columns, rows.Count);
                (Number, Count, Fault) = (rows.Number, past < 0 ? ~past : past, rows.Fault);
                return true;
            }

            return false;
        }

        public override void Dispose() => rows.Dispose();
    }

    private sealed class KeptRows(IReadOnlyList<(long Number, KeptCell[] Cells)> rows) : RowReader
    {
        private int index = -1;

        public override double Share => (double)index / rows.Count;

        public override Cell this[int column] =>
            column < Count && rows[index].Cells[column] is var cell ? new Cell(cell.Text, cell.IsTyped) : default;

        public override bool Read()
        {
            index++;
            if (index >= rows.Count)
                return false;
            (Number, Count) = (rows[index].Number, rows[index].Cells.Length);
            return true;
        }

        public override void Dispose()
        {
        }
    }
}
