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
        if (selection.Where.Count > 0 || selection.Currency is not null)
        {
            throw new RefusalException(
                RefusalCode.InvalidSelection, "--where and --currency choose among claims, which a triangle file does not have.");
        }

        var files = inputs.Select(input => TriangleFile.Read(input, reading, cancellation)).ToList();
        var all = files is [var only] ? only.Segments : Join(files);
        var segments = Select(all, selection);
        var (asOf, notes) = (segments[0].AsOf, files.SelectMany(file => file.Notes).ToList());
        if (selection.AsOf is { } asked && asked != asOf)
            notes.Add(new(NoteCode.AsOfMoved, $"The last diagonal by {asked.ToIso()} is that of {asOf!.Value.ToIso()}."));
        if (selection.AsOf is null && files[0].RunsOff && asOf is not null)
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

    private static List<GivenTriangles> Join(List<TriangleFile> files)
    {
        var names = string.Join(" and ", files.Select(file => file.Name));
        if (files.Exists(file => !file.Segments.Select(s => s.Segment).SequenceEqual(files[0].Segments.Select(s => s.Segment))))
            throw new RefusalException(RefusalCode.TrianglesDiffer, $"{names} do not have the same segments.");
        var measures = files.SelectMany(file => file.Segments[0].Triangles).CountBy(triangle => triangle.Measure);
        if (measures.Where(measure => measure.Value > 1).ToList() is [var twice, ..])
            throw new RefusalException(RefusalCode.InvalidUsage, $"{names} give {twice.Key.Name()} twice.");

        try
        {
            return
            [
                .. files[0].Segments.Select((first, i) => new GivenTriangles(
                    first.Segment,
                    [.. files.SelectMany(file => file.Segments[i].Triangles)],
                    files.Select(file => file.Segments[i].Exposure).FirstOrDefault(exposure => exposure is not null))),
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
