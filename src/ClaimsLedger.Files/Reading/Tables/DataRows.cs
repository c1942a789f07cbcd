using ClaimsLedger.Claims;
using static System.FormattableString;

namespace ClaimsLedger.Files;

/// <summary>The rows below a table's header, without the blank rows, ruled lines and repeated headers of a printed report.</summary>
/// <param name="width">The most cells that a row may have.</param>
internal sealed class DataRows(FileTable table, RowReader rows, int width) : RowReader
{
    private readonly string[] headers = [.. table.Headers];
    private readonly string[][] headerLines = [.. table.HeaderLines.Select(line => line.ToArray())];
    private readonly char? delimiter = table.Format.Delimiter;
    private long shortRows;
    private bool lastWasShort;

    public override double Share => rows.Share;

    public override Cell this[int column] => rows[column];

    public override bool Read()
    {
        while (rows.Read())
        {
            if (rows.Number <= table.HeaderRow || (rows.Fault is null && HoldsNoData()))
                continue;
            (Number, Count) = (rows.Number, rows.Count);
            Fault = rows.Fault ?? (Count > headers.Length ? Overflow() : null);
            lastWasShort = Count > 1 && Count < headers.Length;
            shortRows += lastWasShort ? 1 : 0;
            return true;
        }

        // What is left of an amount would be read as the amount.
        return lastWasShort && shortRows == 1 && table.Format.EndsInMidLine && Number > table.HeaderRow + 1
            ? throw table.Refuse(
                RefusalCode.DamagedFile, Number, null, "the file ends in the middle of this row, so it seems to be cut short.")
            : false;
    }

    public override void Dispose() => rows.Dispose();

    // A delimiter inside a value moves every later cell along, even if the last one is blank.
    private string? Overflow()
    {
        if (delimiter is null)
            return null;
        var overflows = Count > width;
        for (var column = headers.Length; column < Count && !overflows; column++)
            overflows = !rows[column].IsBlank;
        return overflows
            ? Invariant(
                $"the row has {Count} cells, but the header has {headers.Length}. A value that holds '{delimiter}' needs quotes.")
            : null;
    }

    // The first cell settles it for nearly every row.
    private bool HoldsNoData()
    {
        var first = rows[0].Text;
        foreach (var line in headerLines)
        {
            if (first.SequenceEqual(line[0]) && Repeats(line))
                return true;
        }

        return IsRuled(first) && IsBlank();
    }

    private static bool IsRuled(ReadOnlySpan<char> text) => !text.ContainsAnyExcept('-', '=', '\u001A');

    private bool IsBlank()
    {
        for (var column = 1; column < rows.Count; column++)
        {
            if (!IsRuled(rows[column].Text))
                return false;
        }

        return true;
    }

    private bool Repeats(string[] line)
    {
        for (var column = 1; column < line.Length; column++)
        {
            if (!rows[column].Text.SequenceEqual(line[column]))
                return false;
        }

        return true;
    }
}
