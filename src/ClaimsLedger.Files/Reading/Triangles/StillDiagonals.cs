using ClaimsLedger.Reserving;

namespace ClaimsLedger.Files;

/// <summary>
/// Finds a future that a template has filled in: with zero increments, or with each total carried forward. Real claims do not all
/// stop at once, so the sign is a diagonal on which most origins moved, and nothing on any after it.
/// </summary>
internal static class StillDiagonals
{
    private const int FewestMoving = 3;

    /// <summary>How many of the last diagonals are such filling.</summary>
    public static int Count(IReadOnlyList<GivenTriangles> segments)
    {
        var triangles = segments.SelectMany(segment => segment.Triangles).ToList();
        for (var back = 0; back < triangles[0].Ages.Count; back++)
        {
            if (triangles.Exists(triangle => Moving(triangle, back) > 0))
                return back > 0 && triangles.Exists(triangle => IsBusy(triangle, back)) ? back : 0;
        }

        return 0;
    }

    private static bool IsBusy(Triangle triangle, int back) => Moving(triangle, back) is >= FewestMoving and var moving
        && 2 * moving > Math.Min(triangle.Origins.Count, triangle.Ages.Count);

    private static int Moving(Triangle triangle, int back)
    {
        var end = triangle.MonthsToValuation() - back * triangle.StepMonths;
        return triangle.Values.Where(Moves).Count();

        bool Moves(IReadOnlyList<decimal?> row, int origin)
        {
            var months = end - triangle.MonthsTo(origin, 0);
            var age = months / triangle.StepMonths;
            return months >= 0 && row.ElementAtOrDefault(age) is { } cell && cell != (age == 0 ? 0 : row[age - 1]);
        }
    }
}
