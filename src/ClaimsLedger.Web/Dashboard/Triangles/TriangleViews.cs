using ClaimsLedger.Reserving;

namespace ClaimsLedger.Web;

/// <summary>A triangle's document, as colours and as curves.</summary>
internal static class TriangleViews
{
    private const int Shades = 6;

    /// <summary>The parameters that say which triangle it is.</summary>
    public static string[] Shape { get; } = [TriangleAnalysis.Measure.Name, .. TriangleShape.Assumptions.Select(part => part.Name)];

    /// <summary>The link ratios that the URL leaves out, each as the assumption <c>exclude</c> takes it.</summary>
    public static string[] Excluded(Place place) =>
        place[ExcludedLink.Assumption.Name]?.Split(',', StringSplitOptions.RemoveEmptyEntries) ?? [];

    public static string Title(TriangleResult triangle) =>
        $"{triangle.Measure}, {Show.Words(triangle.View.Name()).ToLowerInvariant()}, by origin and age in months";

    /// <summary>
    /// The style of a cell from its column and its value. An amount is shaded against the largest in the triangle. A link
    /// ratio is shaded by how far it lies from its column's median, which is what the eye looks for in choosing them.
    /// </summary>
    public static Func<int, decimal, string> Heat(TriangleResult triangle)
    {
        if (triangle.View != TriangleView.LinkRatios)
        {
            var largest = triangle.Values.SelectMany(row => row).Max(value => value is { } known ? Math.Abs(known) : (decimal?)null) ?? 0;
            return (_, value) => Shade(value < 0 ? Tone.Amber : Tone.Blue, value, largest);
        }

        var columns = triangle.Ages.Select((_, age) =>
        {
            var ratios = triangle.Values.Select(row => row.ElementAtOrDefault(age)).OfType<decimal>().Order().DefaultIfEmpty().ToList();
            var median = (ratios[(ratios.Count - 1) / 2] + ratios[ratios.Count / 2]) / 2;

            // Without a floor, the tail's noise in the fourth decimal would look as hot as the first year's outliers.
            return (Median: median, Reach: Math.Max(0.05m, Math.Max(ratios[^1] - median, median - ratios[0])));
        }).ToList();
        return (age, ratio) => Shade(ratio > columns[age].Median ? Tone.Amber : Tone.Blue, ratio - columns[age].Median, columns[age].Reach);
    }

    public static Plot Curves(TriangleResult triangle, string? chosen) => new(
    [
        .. triangle.Origins.Select((origin, i) => new Series(
            origin,
            SeriesKind.Line,
            origin == chosen ? Tone.Amber : Tone.Blue,
            [.. triangle.Ages.Zip(triangle.Values[i], (age, value) => new Point(age, (double?)value))])
        {
            Strength = origin == chosen ? 1 : 0.2 + 0.8 * (i + 1) / triangle.Origins.Count,
        }),
    ])
    {
        X = AxisKind.Number,
        XTitle = "Age in months",
        Y = triangle.View == TriangleView.LinkRatios ? CellKind.Number : CellKind.Money,

        // A young origin's first ratio can be in the hundreds.
        IsLogarithmic = triangle.View == TriangleView.LinkRatios && triangle.Values.Any(row => row.Any(ratio => ratio > 10)),
    };

    private static string Shade(Tone tone, decimal size, decimal largest) =>
        FormattableString.Invariant($"{tone.Name()} heat-{(largest == 0 ? 0 : Math.Round(Shades * Math.Abs(size) / largest)):0}");
}
