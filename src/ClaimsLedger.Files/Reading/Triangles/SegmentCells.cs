using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using static System.FormattableString;

namespace ClaimsLedger.Files;

/// <summary>Sets one segment's entries in the file's frame, from its own first origin on.</summary>
internal sealed class SegmentCells(TriangleEntries entries, TriangleFrame frame, TriangleReading reading, GapCount gaps, int firstRow)
{
    // The file's row that gave each cell, or 0. An origin with no row at all has no array.
    private readonly int[]?[] sources = new int[frame.Rows - firstRow][];
    private readonly decimal?[][][] values = [.. entries.Layout.Measures.Select(_ => Blank(frame, firstRow))];
    private readonly decimal?[] exposure = new decimal?[frame.Rows - firstRow];
    private readonly List<(int Measure, int Row, int Column)> dashes = [];

    /// <exception cref="RefusalException">The cell, or the origin's exposure, has been given already.</exception>
    public void Add(TriangleEntry entry, int frameRow, int column)
    {
        var row = frameRow - firstRow;
        var source = sources[row] ??= new int[frame.LengthOf(frameRow)];
        if (entries.Layout.Exposure is { } premium && entries.Amounts[entry.Exposure] is { } amount && (exposure[row] ??= amount) != amount)
        {
            throw entries.Table.Refuse(
                RefusalCode.ConflictingExposure,
                entry.Row,
                premium,
                "an earlier row gives another exposure. --column exposure= reads none.");
        }

        // Beside a part diagonal, two columns of a wide file stand for one age, and a row fills one of them.
        if (column < 0 || column >= source.Length || (frame.Ages.ShortBy > 0 && !entries.IsKnown(entry)))
            return;
        if (source[column] != 0 && (entries.Layout.IsWide || !reading.Incremental))
            throw Repeated(entry, frameRow, column, source[column]);
        gaps.Repeats += source[column] == 0 ? 0 : 1;
        source[column] = entry.Row;
        for (var measure = 0; measure < values.Length; measure++)
        {
            ref var cell = ref values[measure][row][column];
            if (entries.Amounts[entry.Amount + measure] is { } value)
                cell = cell is { } before ? before + value : value;
            else if (entries.Amounts.IsDash(entry.Amount + measure))
                dashes.Add((measure, row, column));
        }
    }

    /// <summary>The triangles with their cells as given, which may be increments.</summary>
    public Triangle[] AsGiven()
    {
        // A dash is nil, except in a cumulative row that has left zero.
        foreach (var (measure, row, column) in dashes)
        {
            if (!reading.Incremental && values[measure][row][..column].Any(cell => cell is not (null or 0)))
                continue;
            values[measure][row][column] ??= 0;
            gaps.Dashes++;
        }

        for (var row = 0; row < sources.Length; row++)
            FillGaps(row);
        return [.. entries.Layout.Measures.Select((measure, i) => frame.TriangleOf(measure, firstRow, values[i]))];
    }

    public decimal?[]? Exposure() => entries.Layout.Exposure is null ? null : exposure;

    private static decimal?[][] Blank(TriangleFrame frame, int firstRow)
    {
        var rows = new decimal?[frame.Rows - firstRow][];
        for (var row = 0; row < rows.Length; row++)
            rows[row] = new decimal?[frame.LengthOf(firstRow + row)];
        return rows;
    }

    private void FillGaps(int row)
    {
        if (sources[row] is not { } source)
        {
            gaps.AbsentOrigins++;
            exposure[row] = 0;
            foreach (var measure in values)
                Array.Fill(measure[row], 0);
            return;
        }

        if (!reading.Incremental)
            return;
        gaps.AbsentIncrements += entries.Layout.IsWide ? 0 : source.Count(given => given == 0);
        foreach (var cells in values.Select(measure => measure[row]))
        {
            for (var column = 0; column < cells.Length; column++)
                cells[column] ??= reading.BlankIsZero || (source[column] == 0 && !entries.Layout.IsWide) ? 0 : null;
            var (blank, last) = (Array.IndexOf(cells, null), Array.FindLastIndex(cells, cell => cell is not null));
            if (blank >= 0 && last > blank)
            {
                throw entries.Table.Refuse(
                    RefusalCode.MissingIncrement,
                    source[blank] == 0 ? source[last] : source[blank],
                    null,
                    $"the increment of {frame.NameOf(firstRow + row, blank)} is blank, so the later ones cannot be added up. "
                    + "Give --blank-is-zero if it means no movement.");
            }
        }
    }

    private RefusalException Repeated(TriangleEntry entry, int frameRow, int column, int earlier) => entries.Table.Refuse(
        RefusalCode.RepeatedCell,
        entry.Row,
        null,
        Invariant($"{frame.NameOf(frameRow, column)} is given twice, first in row {earlier}.")
        + (UnreadKeys.Advice(entries) is [_, ..] advice ? advice
            : entries.Layout.Segment is [] ? " If the file holds several triangles, give --column segment=HEADER."
            : ""));
}
