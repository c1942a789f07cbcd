using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Files;

/// <summary>The triangles of one table by segment, in its own order, and what was assumed in reading it.</summary>
/// <param name="RunsOff">Its cells go on after the youngest origin has ended, as in a full square.</param>
internal sealed record TriangleFile(string Name, IReadOnlyList<GivenTriangles> Segments, IReadOnlyList<Note> Notes, bool RunsOff)
{
    // Each unread column that is searched for subtotals costs a pass over the file.
    private const int MostKeys = 5;

    /// <exception cref="RefusalException">The file cannot be read as triangles; the message names the place and the cause.</exception>
    public static TriangleFile Read(TriangleTable source, TriangleReading reading, CancellationToken cancellation) =>
        Read(source, TriangleLayout.Of(source, reading), reading, cancellation);

    private static TriangleFile Read(TriangleTable source, TriangleLayout layout, TriangleReading reading, CancellationToken cancellation)
    {
        var (name, table) = (source.Table.File.Name, source.Table);
        if (!reading.HasGrain && PeriodText.GrainIn(table.Headers[layout.Origin]) is { } grain)
            reading = reading with { Basis = reading.Basis.With(CommonAssumptions.Grain, grain) };

        TitleChecks.RequireSameKind(source, reading);
        var notes = source.Notes.ToList();
        var entries = TriangleEntries.Read(source, layout, reading, notes, cancellation);
        var frame = new TriangleFrame(entries, reading, notes);
        var gaps = new GapCount();
        var given = Place(entries, frame, reading, gaps)
            .Select(segment => (segment.Name, Triangles: segment.Cells.AsGiven(), segment.Cells)).ToList();

        var shortBy = frame.Ages.ShortBy == 0 && reading.LastDiagonal is { } date
            ? PartDiagonal.Until(date, given[0].Triangles[0])
            : frame.Ages.ShortBy;
        if (shortBy > 0)
            notes.Add(PartDiagonal.Describe(name, shortBy));
        Triangle Finished(Triangle triangle)
        {
            var cumulative = reading.Incremental ? triangle.Cumulated() : triangle;
            return shortBy == 0 ? cumulative : PartDiagonal.Restate(cumulative, shortBy);
        }

        GivenTriangles[] segments =
            [.. given.Select(own => new GivenTriangles(own.Name, Array.ConvertAll(own.Triangles, Finished), own.Cells.Exposure()))];
        foreach (var (key, values) in gaps.Repeats > 0 ? UnreadKeys.Of(entries).Take(MostKeys) : [])
        {
            UnreadKeys.RequireAddable(table, key, values);
            RequireSeparateClaims(source, layout, key, reading, cancellation);
        }

        notes.AddRange(TitleChecks.Notes(source, segments[0].Triangles[0]));
        if (entries.IsListOfMovements && reading.Exposed.Select(row => row.Origin).Distinct().Any(origin => frame.RowOf(origin) < 0))
        {
            notes.Add(new(
                NoteCode.ExposureWithoutClaims,
                $"{name}: there is exposure before the first origin, {frame.Origins.Names[0]}, and nothing is reserved for it. "
                + "If such an origin has paid nothing yet, give it a row with 0."));
        }

        var doubts = layout.Measures.Select(
            (_, i) => IncrementCheck.Of(given.Select(segment => segment.Triangles[i]), reading.Incremental, name));
        Note stated = new(
            NoteCode.TriangleReading,
            $"{name}: {(reading.Incremental ? "incremental" : "cumulative")}, {layout.Describe(table)}. {frame.Describe()}");
        var onGaps = gaps.Notes(name, gaps.Repeats > 0 ? UnreadKeys.Advice(entries) : "");
        return new(name, segments, [.. doubts.OfType<Note>(), stated, .. table.Notes, .. notes, .. onGaps], frame.RunsOff);
    }

    /// <summary>Rows that differ in an unread column are added together, which is wrong if they hold the same claims.</summary>
    private static void RequireSeparateClaims(
        TriangleTable source, TriangleLayout layout, int key, TriangleReading reading, CancellationToken cancellation)
    {
        List<GivenTriangles> parts;
        try
        {
            var entries =
                TriangleEntries.Read(source, layout with { Segment = [key], Exposure = null }, reading, [], cancellation);
            var frame = new TriangleFrame(entries, reading, []);
            var placed = Place(entries, frame, reading, new());
            parts = [.. placed.Select(part => new GivenTriangles(part.Name, [part.Cells.AsGiven()[0].Cumulated()]))];
        }
        catch (RefusalException)
        {
            // The column does not divide the file into triangles, so it holds no subtotal of them.
            return;
        }

        var header = Rejection.Quote(source.Table.Headers[key]);
        if (SubtotalSegments.Of(parts) is [var (total, _), ..])
        {
            throw source.Table.File.Refuse(
                RefusalCode.RepeatedCell,
                $"the rows with {Rejection.Quote(total.Segment)} as their {header} are the sum of others, and would be added to them. "
                + $"Read {header} with --column segment=HEADER, or choose rows with --where.");
        }

        if (parts is [var one, var other] && PaidBesideIncurred.Are(one.Triangles[0], other.Triangles[0]))
        {
            var choice = Rejection.Quote($"{source.Table.Headers[key]}={one.Segment}");
            throw source.Table.File.Refuse(
                RefusalCode.RepeatedCell,
                $"rows for one cell differ in {header}, and would be added together. By their numbers, {Rejection.Quote(one.Segment)} and "
                + $"{Rejection.Quote(other.Segment)} are the paid and the incurred amounts of the same claims. "
                + $"Choose with --where, as {choice}, or if they do add up, give --column segment=HEADER.");
        }
    }

    private static IEnumerable<(string? Name, SegmentCells Cells)> Place(
        TriangleEntries entries, TriangleFrame frame, TriangleReading reading, GapCount gaps)
    {
        var firstRows = new int[Math.Max(1, entries.Segments.Texts.Count)];
        Array.Fill(firstRows, frame.Rows);
        foreach (var entry in entries.All)
            firstRows[entry.Segment] = Math.Min(firstRows[entry.Segment], frame.Origins.Rows[entry.Origin]);

        // A segment was exposed from its first premium, though it may have no row until its first payment.
        foreach (var exposed in reading.Exposed.Where(row => row.Segment is not null))
        {
            if (entries.Segments.Find(exposed.Segment!) is not { } segment || firstRows[segment] == frame.Rows)
                continue;
            if (frame.RowOf(exposed.Origin) is >= 0 and { } row)
                firstRows[segment] = Math.Min(firstRows[segment], row);
        }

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
