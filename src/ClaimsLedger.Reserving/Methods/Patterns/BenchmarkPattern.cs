using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace ClaimsLedger.Reserving;

/// <summary>
/// A pattern from outside the triangle that it develops: the market's, a group's or a curve's. It holds factors to ultimate at
/// ages of its own, and is interpolated to any others.
/// </summary>
internal sealed class BenchmarkPattern
{
    public const int OldestAge = 1_200;

    private readonly (int Age, double Factor)[] points;

    /// <param name="toUltimate">Factors above zero, by age in months.</param>
    public BenchmarkPattern(IEnumerable<(int Age, double Factor)> toUltimate) => points = [.. toUltimate.OrderBy(point => point.Age)];

    public static Assumption<BenchmarkPattern?> Assumption { get; } = new(
        "pattern",
        "A benchmark pattern to use in place of the triangle's own",
        """factors to ultimate above 0 by age in months, as in {"12": 2.5, "24": 1.4}""",
        null,
        Read,
        pattern => pattern?.ToJson());

    /// <summary>The development that is left after its last age.</summary>
    public double Tail => points[^1].Factor;

    /// <summary>The factor from each of a triangle's ages to the next, and on past them for as long as this pattern runs.</summary>
    public IEnumerable<ChosenFactor> FactorsFor(Triangle triangle, string reason)
    {
        var (step, end) = (triangle.StepMonths, Math.Max(triangle.Ages[^1], points[^1].Age));
        for (var age = triangle.Ages[0]; age < end; age += step)
            yield return new(age, DevelopedBy(age + step) / DevelopedBy(age)) { Reason = reason };
    }

    /// <summary>
    /// The share of the ultimate at any age. A Weibull curve is drawn through the two ages around it, or before them all through
    /// the first two. Where a share is not below one or does not rise, no such curve fits, and the line is straight.
    /// </summary>
    public double DevelopedBy(int age)
    {
        var next = Array.FindIndex(points, point => point.Age >= age);
        if (next < 0 || points[next].Age == age)
            return 1 / points[next < 0 ? ^1 : next].Factor;

        var (from, to) = next > 0 ? (points[next - 1], points[next]) : (points[0], points[Math.Min(1, points.Length - 1)]);
        if (from.Factor > to.Factor && to.Factor > 1)
        {
            static double Straightened(double factor) => Math.Log(-Math.Log(1 - 1 / factor));
            var along = Math.Log((double)age / from.Age) / Math.Log((double)to.Age / from.Age);
            return 1 - Math.Exp(-Math.Exp(double.Lerp(Straightened(from.Factor), Straightened(to.Factor), along)));
        }

        return next == 0
            ? age / (from.Age * from.Factor)
            : double.Lerp(1 / from.Factor, 1 / to.Factor, (double)(age - from.Age) / (to.Age - from.Age));
    }

    private static bool Read(JsonNode given, out BenchmarkPattern? pattern)
    {
        pattern = null;
        try
        {
            var byAge = JsonSerializer.Deserialize<Dictionary<int, double>>(Reserving.Assumption.TextOf(given)) ?? [];
            pattern = new(byAge.Select(point => (point.Key, point.Value)));
            return byAge.Count > 0 && byAge.All(point => point is { Key: > 0 and <= 12 * OldestAge, Value: > 0 and <= 1e12 });
        }
        catch (JsonException)
        {
            return false;
        }
    }

    public JsonObject ToJson() =>
        new(points.Select(point => KeyValuePair.Create(point.Age.ToString(CultureInfo.InvariantCulture), (JsonNode?)point.Factor)));
}
