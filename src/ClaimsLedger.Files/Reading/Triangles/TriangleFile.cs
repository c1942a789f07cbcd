using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Files;

/// <summary>The triangles of one file by segment, and what was assumed in reading it.</summary>
/// <param name="RunsOff">Its cells go on after the youngest origin has ended, as in a full square.</param>
internal sealed record TriangleFile(string Name, IReadOnlyList<GivenTriangles> Segments, IReadOnlyList<Note> Notes, bool RunsOff)
{
    /// <exception cref="RefusalException">The file cannot be read as triangles; the message names the place and the cause.</exception>
    public static TriangleFile Read(TriangleInput input, TriangleReading reading, CancellationToken cancellation)
    {
        var (name, table) = (input.File.Name, FileTable.Open(input.File, reading.Options, TriangleFields.IsUsual));
        var layout = TriangleLayout.Of(table, reading, input.Measure);
        var notes = new List<Note>();
        var entries = TriangleEntries.Read(table, layout, notes, cancellation);
        var frame = new TriangleFrame(entries, reading, notes);
        var gaps = new GapCount();
        var given = Place(entries, frame, reading, gaps)
            .Select(segment => (segment.Name, Triangles: segment.Cells.AsGiven(), segment.Cells)).ToList();

        GivenTriangles[] segments =
        [
            .. given.OrderBy(segment => segment.Name, StringComparer.Ordinal).Select(segment => new GivenTriangles(
                segment.Name,
                reading.Incremental ? Array.ConvertAll(segment.Triangles, triangle => triangle.Cumulated()) : segment.Triangles,
                segment.Cells.Exposure())),
        ];
        var doubts = layout.Measures.Select(
            (_, i) => IncrementCheck.Of(given.Select(segment => segment.Triangles[i]), reading.Incremental, name));
        Note stated = new(
            NoteCode.TriangleReading,
            $"{name}: {(reading.Incremental ? "incremental" : "cumulative")}, {layout.Describe(table)}. {frame.Describe()}");
        return new(name, segments, [.. doubts.OfType<Note>(), stated, .. table.Notes, .. notes, .. gaps.Notes(name)], frame.RunsOff);
    }

    private static IEnumerable<(string? Name, SegmentCells Cells)> Place(
        TriangleEntries entries, TriangleFrame frame, TriangleReading reading, GapCount gaps)
    {
        var firstRows = new int[Math.Max(1, entries.Segments.Texts.Count)];
        Array.Fill(firstRows, frame.Rows);
        foreach (var entry in entries.All)
            firstRows[entry.Segment] = Math.Min(firstRows[entry.Segment], frame.Origins.Rows[entry.Origin]);

        // A few rows far apart can stand for a great many cells.
        var rectangle = firstRows.Sum(first => (long)(frame.Rows - first) * frame.LengthOf(first)) * entries.Layout.Measures.Length;
        if (rectangle / 2 > TriangleEntries.MostCells)
        {
            throw FileLimits.Past(
                entries.Table.File.Name, $"its triangles have more than the limit of {TriangleEntries.MostCells:N0} cells");
        }

        var segments = Array.ConvertAll(
            firstRows, first => first < frame.Rows ? new SegmentCells(entries, frame, reading, gaps, first) : null);
        foreach (var entry in entries.All)
        {
            if (frame.PlaceOf(entry) is var (row, column) && row < frame.Rows)
                segments[entry.Segment]!.Add(entry, row, column);
        }

        return segments.Index().Where(segment => segment.Item is not null)
            .Select(segment => (entries.Segments.Texts.ElementAtOrDefault(segment.Index), segment.Item!));
    }
}
