using System.Numerics;
using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Files;

/// <summary>Finds the segments that are sums of others, by their numbers. Counted, each would double what it sums.</summary>
internal static class SubtotalSegments
{
    // Among so few, every set of segments is tried. Among more, a subtotal stands beside its parts or is the sum of all.
    private const int MostForEverySet = 12;
    private const int LongestRun = 60;

    /// <param name="segments">In the file's order.</param>
    public static List<(GivenTriangles Total, List<GivenTriangles> Parts)> Of(IReadOnlyList<GivenTriangles> segments)
    {
        var found = new List<(GivenTriangles, List<GivenTriangles>)>();
        var left = segments.Count < 2 ? [] : segments.Select(Sized.Of).Where(segment => segment.Size != 0).ToList();

        // The smallest first, so that a grand total is set against the parts of its subtotals.
        foreach (var candidate in left.OrderBy(segment => Math.Abs(segment.Size)).Where(segment => segment.Cells >= 3).ToList())
        {
            var place = left.IndexOf(candidate);
            left.RemoveAt(place);
            // Two segments may be alike, so only a name makes one of them the other's total.
            var fewest = WordsOf(candidate.Data).Overlaps(["total", "subtotal", "all", "combined", "sum"]) ? 1 : 2;
            var sets = SetsOfSize(left, place, candidate).Where(set => set.Count >= fewest);
            if (sets.FirstOrDefault(set => IsSum(candidate.Data, set)) is { } parts)
                found.Add((candidate.Data, parts));
            else
                left.Insert(place, candidate);
        }

        return found;
    }

    /// <summary>
    /// Each of the amounts may have been rounded to a whole number, unless they are so small that this would prove nothing.
    /// </summary>
    public static bool Agree(decimal total, decimal sum, int parts) =>
        Math.Abs(total - sum) <= Math.Min((parts + 1) / 2m, Math.Abs(total) / 50);

    public static Note Describe(GivenTriangles total, List<GivenTriangles> parts) => new(
        NoteCode.SubtotalSegment,
        $"The segment {Rejection.Quote(total.Segment)} is the sum of {Note.List(parts, part => Rejection.Quote(part.Segment))}, "
        + "so it was passed over. --segment reads it by itself.");

    /// <summary>Gross and net are two views of the same claims, which no numbers show unless what is ceded is there too.</summary>
    public static IEnumerable<Note> Overlapping(List<GivenTriangles> segments)
    {
        GivenTriangles? Named(string word) => segments.Find(segment => WordsOf(segment).Contains(word));

        if (Named("gross") is { } gross && Named("net") is { } net && gross != net)
        {
            yield return new(
                NoteCode.OverlappingSegments,
                $"{Rejection.Quote(gross.Segment)} and {Rejection.Quote(net.Segment)} are both read as segments, so a total counts the "
                + "same claims twice. Choose with --segment or --where.");
        }
    }

    private static HashSet<string> WordsOf(GivenTriangles segment) =>
        new((segment.Segment ?? "").Split([' ', '_', '-', '(', ')']), StringComparer.OrdinalIgnoreCase);

    /// <summary>The sets whose cells add up to about the candidate's in all, which spares most from being compared cell by cell.</summary>
    private static IEnumerable<List<GivenTriangles>> SetsOfSize(List<Sized> others, int place, Sized candidate)
    {
        bool IsNear(double size, int parts) =>
            Math.Abs(size - candidate.Size) <= Math.Min(candidate.Cells * (parts + 1) / 2.0, Math.Abs(candidate.Size) / 50);

        if (others.Count < MostForEverySet)
        {
            foreach (var set in Enumerable.Range(1, (1 << others.Count) - 1).OrderBy(set => BitOperations.PopCount((uint)set)))
            {
                var parts = others.Where((_, i) => (set >> i & 1) == 1);
                if (IsNear(parts.Sum(part => part.Size), BitOperations.PopCount((uint)set)))
                    yield return [.. parts.Select(part => part.Data)];
            }

            yield break;
        }

        foreach (var direction in (int[])[-1, 1])
        {
            var (size, start) = (0.0, direction < 0 ? place - 1 : place);
            for (var (at, count) = (start, 1); at >= 0 && at < others.Count && count <= LongestRun; at += direction, count++)
            {
                size += others[at].Size;
                if (IsNear(size, count))
                    yield return others.GetRange(Math.Min(start, at), count).ConvertAll(part => part.Data);
            }
        }

        if (others.TrueForAll(other => other.Size <= candidate.Size) && IsNear(others.Sum(other => other.Size), others.Count))
        {
            yield return others.ConvertAll(part => part.Data);
        }
    }

    private static bool IsSum(GivenTriangles total, List<GivenTriangles> parts)
    {
        // Every segment ends with the same origin, so rows are matched from the youngest.
        var rows = total.Triangles[0].Values;
        for (var back = 1; back <= rows.Count; back++)
        {
            var ofParts = parts.Select(part => part.Triangles[0].Values).Where(own => own.Count >= back).Select(own => own[^back]).ToList();
            foreach (var (age, cell) in rows[^back].Index())
            {
                if (cell is { } amount && !Agree(amount, ofParts.Sum(row => row.ElementAtOrDefault(age) ?? 0), parts.Count))
                    return false;
            }
        }

        return true;
    }

    /// <param name="size">The sum of its first triangle's cells.</param>
    /// <param name="cells">How many of them are not zero.</param>
    private sealed class Sized(GivenTriangles data, double size, int cells)
    {
        public GivenTriangles Data => data;

        public double Size => size;

        public int Cells => cells;

        public static Sized Of(GivenTriangles data)
        {
            var cells = data.Triangles[0].Values.SelectMany(row => row).Where(cell => cell is not (null or 0)).ToList();
            return new(data, (double)cells.Sum()!.Value, cells.Count);
        }
    }
}
