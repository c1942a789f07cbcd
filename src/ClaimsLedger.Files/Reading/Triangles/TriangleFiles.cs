using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Files;

/// <summary>Reads triangle files, wide or long, into a book.</summary>
public static class TriangleFiles
{
    /// <summary>The selected segments, each a <see cref="GivenTriangles"/>, cut at the selection's date if it has one.</summary>
    /// <exception cref="RefusalException">A file cannot be read, the files do not agree, or the selection does not suit them.</exception>
    public static Book Read(
        IReadOnlyList<TriangleInput> inputs, TriangleReading reading, Selection selection, CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfZero(inputs.Count);
        TriangleFields.RequireKnown(reading.Columns.Keys);
        CellRange.RequireFiles(reading.Ranges, inputs);
        if (selection.Currency is not null)
        {
            throw new RefusalException(
                RefusalCode.InvalidSelection,
                "--currency chooses among claims. In a triangle file, choose rows with --where HEADER=VALUE.");
        }

        var where = selection.Where.Count > 0 ? selection.Where : reading.Where;
        reading = reading with { Where = where, Segment = selection.Segment, AsOf = selection.AsOf };
        var files = inputs.SelectMany(input => TriangleTables.Of(input, reading))
            .Select(table => TriangleFile.Read(table, reading, cancellation)).ToList();
        var notes = files.SelectMany(file => file.Notes).Distinct().ToList();
        var all = WithoutSubtotals(files is [var only] ? only.Segments : Join(files), selection, reading.Basis, notes);
        var filled = reading.LastDiagonal is null ? StillDiagonals.Count(all) : 0;
        if (filled > 0)
        {
            all = all.ConvertAll(segment => segment.CutBack(filled)).FindAll(segment => segment.Triangles[0].Origins.Count > 0);
            notes.Add(
                Note.Of(NoteCode.ZerosAsFuture, $"Nothing moves in the last {filled} diagonal(s), so they were taken as the future."));
        }
        var segments = Select(all, selection);
        var asOf = segments[0].AsOf;
        notes.AddRange(IncurredBelowPaid(segments));
        notes.AddRange(SubtotalSegments.Overlapping(segments));
        if (selection.AsOf is { } asked && asked != asOf)
        {
            var isInLastPeriod = asked < all[0].AsOf && asOf == all[0].CutBack(1).AsOf;
            notes.Add(new(
                NoteCode.AsOfMoved,
                $"The last diagonal by {asked.ToIso()} is that of {asOf!.Value.ToIso()}."
                + (isInLastPeriod ? " If the file's last diagonal is a part period, give its date as --last-diagonal." : "")));
        }
        if (selection.AsOf is null && files[0].RunsOff && filled == 0 && asOf is not null)
        {
            notes.Add(
                new(NoteCode.FullSquare, "The cells go on after the youngest origin has ended. For an earlier diagonal, give --as-of."));
        }

        return new Book
        {
            Segments = segments,
            AsOf = asOf,
            Segment = selection.Segment,
            SourceSegments = [.. all.Select(segment => segment.Segment).OfType<string>()],
            Notes = notes,
        };
    }

    /// <summary>In the order of their names. A subtotal is kept only if it is the segment that is asked for.</summary>
    private static List<GivenTriangles> WithoutSubtotals(
        IReadOnlyList<GivenTriangles> all, Selection selection, Basis basis, List<Note> notes)
    {
        var subtotals = selection.Segment is null ? SubtotalSegments.Of(all) : [];
        notes.AddRange(subtotals.Select(subtotal => SubtotalSegments.Describe(subtotal.Total, subtotal.Parts)));
        var pooledPremium = subtotals.Count > 0 && basis.Get(CommonAssumptions.Pooled) ? basis.Get(ExposureTable.Assumption)?.Rows : null;
        if (pooledPremium?.FirstOrDefault(row => subtotals.Exists(subtotal => subtotal.Total.Segment == row.Segment)) is { } twice)
        {
            throw new RefusalException(
                RefusalCode.ConflictingExposure,
                $"The segment {Rejection.Quote(twice.Segment)} is the sum of others, so its exposure would be pooled twice. Take "
                + "it out of the exposure.");
        }

        return [.. all.Except(subtotals.Select(subtotal => subtotal.Total)).OrderBy(segment => segment.Segment, StringComparer.Ordinal)];
    }

    /// <summary>A column that was filled with zeros, or that holds the case reserves alone.</summary>
    private static IEnumerable<Note> IncurredBelowPaid(List<GivenTriangles> segments)
    {
        static decimal? Latest(GivenTriangles segment, Measure measure) =>
            segment.Triangles.FirstOrDefault(given => given.Measure == measure) is { } own
            ? Enumerable.Range(0, own.Origins.Count).Sum(own.Latest)
            : null;

        var below = segments.FindAll(
            segment => Latest(segment, Measure.Paid) is > 0 and var paid && Latest(segment, Measure.Incurred) < 0.9m * paid);
        return below.Count == 0 ? [] :
        [
            new(
                NoteCode.IncurredBelowPaid,
                $"In {Note.List(below, segment => segment.Segment is { } name ? Rejection.Quote(name) : "the triangles")}, "
                + "incurred is well below paid, so the case reserves are negative. "
                + "Incurred must be paid plus case reserves; check that it was filled in."),
        ];
    }

    private static List<GivenTriangles> Join(List<TriangleFile> files)
    {
        var names = string.Join(" and ", files.Select(file => file.Name).Distinct());
        var byName = files.ConvertAll(file => file.Segments.ToDictionary(segment => segment.Segment ?? ""));
        if (byName.Exists(segments => !segments.Keys.ToHashSet().SetEquals(byName[0].Keys)))
            throw new RefusalException(RefusalCode.TrianglesDiffer, $"{names} do not have the same segments.");
        var measures = files.SelectMany(file => file.Segments[0].Triangles).CountBy(triangle => triangle.Measure);
        if (measures.Where(measure => measure.Value > 1).ToList() is [var twice, ..])
            throw new RefusalException(RefusalCode.InvalidUsage, $"{names} give {twice.Key.Name()} twice.");

        try
        {
            return
            [
                .. from first in files[0].Segments
                   let own = byName.ConvertAll(segments => segments[first.Segment ?? ""])
                   select new GivenTriangles(
                       first.Segment, [.. own.SelectMany(part => part.Triangles)], own.Find(part => part.Exposure is not null)?.Exposure),
            ];
        }
        catch (RefusalException e)
        {
            throw new RefusalException(e.Code, $"{names}: {e.Wording}", e);
        }
    }

    private static List<GivenTriangles> Select(IReadOnlyList<GivenTriangles> all, Selection selection)
    {
        static string NameOf(GivenTriangles segment) => segment.Segment ?? ClaimHistory.DefaultSegment;

        var chosen = all.Where(segment => selection.Segment is null || selection.Segment == NameOf(segment)).ToList();
        if (chosen.Count == 0)
        {
            throw new RefusalException(
                RefusalCode.UnknownSegment,
                $"No triangle has the segment {Rejection.Quote(selection.Segment)}. "
                + $"{Spelling.Advice(selection.Segment!, all.Select(NameOf))}");
        }

        if (selection.AsOf is not { } asOf)
            return chosen;
        return chosen.ConvertAll(segment => segment.CutAt(asOf)).FindAll(segment => segment.Triangles[0].Origins.Count > 0) is [_, ..] cut
            ? cut
            : throw new RefusalException(RefusalCode.EmptyTriangle, $"The triangles have no cell by {asOf.ToIso()}.");
    }
}
