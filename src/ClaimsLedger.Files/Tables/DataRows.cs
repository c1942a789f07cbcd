using static System.FormattableString;

namespace ClaimsLedger.Files;

/// <summary>The rows below a table's header, without the blank rows, ruled lines and repeated headers of a printed report.</summary>
/// <param name="width">The most cells that a row may have.</param>
internal sealed class DataRows(FileTable table, RowReader rows, int width) : RowReader
{
    private readonly string firstHeader = table.Headers[0];
    private long shortRows;
    private bool lastWasShort;

    public override double Share => rows.Share;

    public override Cell this[int column] => rows[column];

    public override bool Read()
    {
        while (rows.Read())
        {
            if (rows.Number <= table.HeaderRow || (rows.Fault is null && (IsBlank() || RepeatsHeader())))
                continue;
            (Number, Count) = (rows.Number, rows.Count);
            Fault = rows.Fault ?? Overflow();
            lastWasShort = Count > 1 && Count < table.Headers.Count;
            shortRows += lastWasShort ? 1 : 0;
            return true;
        }

        // What is left of an amount would be read as the amount.
        return lastWasShort && shortRows == 1 && table.Format.EndsInMidLine && Number > table.HeaderRow + 1
            ? throw table.Refuse("damaged-file", Number, null, "the file ends in the middle of this row, so it seems to be cut short.")
            : false;
    }

    public override void Dispose() => rows.Dispose();

    // A delimiter inside a value moves every later cell along, even if the last one is blank.
    private string? Overflow()
    {
        if (table.Format.Delimiter is not { } delimiter)
            return null;
        var overflows = Count > width;
        for (var column = table.Headers.Count; column < Count && !overflows; column++)
            overflows = !rows[column].IsBlank;
        return overflows
            ? Invariant(
                $"the row has {Count} cells, but the header has {table.Headers.Count}. A value that holds '{delimiter}' needs quotes.")
            : null;
    }

    private bool IsBlank()
    {
        for (var column = 0; column < rows.Count; column++)
        {
            if (rows[column].Text.ContainsAnyExcept('-', '=', '\u001A'))
                return false;
        }

        return true;
    }

    private bool RepeatsHeader()
    {
        if (!rows[0].Text.SequenceEqual(firstHeader))
            return false;
        for (var column = 1; column < table.Headers.Count; column++)
        {
            if (!rows[column].Text.SequenceEqual(table.Headers[column]))
                return false;
        }

        return true;
    }
}
