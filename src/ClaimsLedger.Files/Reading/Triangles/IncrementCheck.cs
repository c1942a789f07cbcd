using ClaimsLedger.Reserving;

namespace ClaimsLedger.Files;

/// <summary>Notices cells that look like movements when they were given as totals so far, and the reverse.</summary>
internal static class IncrementCheck
{
    /// <param name="triangles">One measure of every segment, with the cells as given.</param>
    public static Note? Of(IEnumerable<Triangle> triangles, bool incremental, string file)
    {
        var (moves, falls, peaks, latest, measure) = (0, 0, 0.0, 0.0, Measure.Paid);
        foreach (var triangle in triangles)
        {
            measure = triangle.Measure;

            // Increments rise at first too, so only the older half of the origins tells.
            foreach (var row in triangle.Values.Take((triangle.Origins.Count + 1) / 2))
            {
                var (before, peak) = ((double?)null, 0.0);
                for (var age = 0; age < row.Count; age++)
                {
                    if ((double?)row[age] is not { } cell)
                        continue;
                    moves += before is not null && cell != before ? 1 : 0;
                    falls += cell < before ? 1 : 0;
                    (before, peak) = (cell, Math.Max(peak, cell));
                }

                (peaks, latest) = (peaks + peak, latest + (before ?? 0));
            }
        }

        // Incurred can fall at every age, but not to half of its peak. Recoveries lower paid, but seldom and by little.
        var fallsAway = falls > 0 && 3 * falls >= moves && latest < peaks / 2;
        var paidFallsOften = measure == Measure.Paid && falls > 1 && 2 * falls >= moves && latest < 0.95 * peaks;
        if (!incremental && measure != Measure.Outstanding && (fallsAway || paidFallsOften))
        {
            return new(
                NoteCode.LooksIncremental,
                $"{file}: {measure.Name()} was read as cumulative, but looks incremental: "
                + "its older origins end well below their peaks. If so, give --incremental.");
        }

        return incremental && moves >= 6 && falls == 0
            ? Note.Of(
                NoteCode.LooksCumulative,
                $"{file}: {measure.Name()} was read as incremental, but never falls, as if cumulative. If so, leave out --incremental.")
            : null;
    }
}
