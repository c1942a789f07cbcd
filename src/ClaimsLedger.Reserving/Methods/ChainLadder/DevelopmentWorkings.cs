using System.Text.Json.Nodes;

namespace ClaimsLedger.Reserving;

/// <summary>Shows a pattern and its tail, as a result's parameters and as its tables, from the same rows.</summary>
internal static class DevelopmentWorkings
{
    /// <param name="own">A method's own parameters, which go in front.</param>
    public static JsonObject Parameters(TriangleDevelopment development, object? own = null)
    {
        var tail = development.Tail;
        var parameters = ResultJson.ToObject(own ?? new object());
        var shared = ResultJson.ToObject(new
        {
            development.Triangle.Measure,
            TailFactor = tail.Factor,
            TailCurve = tail.Selected?.Curve,
            TailRSquared = tail.Selected?.RSquared,
            Factors = Factors(development),
            TailFits = Fits(development),
            LinkRatios = Links(development.Pattern),
        });
        foreach (var (name, value) in shared.ToList())
        {
            shared.Remove(name);
            parameters.TryAdd(name, value);
        }

        return parameters;
    }

    public static IEnumerable<Exhibit> Exhibits(TriangleDevelopment development)
    {
        var (measure, tail) = (development.Triangle.Measure, development.Tail);
        var source = tail.Selected is { } fit ? $"tail: {fit.Curve.Name()}" : "tail";
        var last = new FactorRow(development.Triangle.Ages[^1], tail.Factor, null, null, source, tail.Factor, 0, 0);
        yield return Exhibit.Of(
            $"{measure} development pattern",
            [.. Factors(development), last],
            ("age", CellKind.Count, row => row.Age),
            ("factor", CellKind.Number, row => row.Factor),
            ("toUltimate", CellKind.Number, row => row.ToUltimate),
            ("developed", CellKind.Percent, row => row.Developed),
            ("ratiosUsed", CellKind.Text, row => row.Source is null ? null : FormattableString.Invariant($"{row.Used} of {row.Available}")),
            ("source", CellKind.Text, row => string.Join(": ", new[] { row.Source?.Name(), row.Reason }.OfType<string>())));

        if (Fits(development) is [_, ..] fits)
        {
            yield return Exhibit.Of(
                $"{measure} tail curves",
                fits,
                ("curve", CellKind.Text, row => row.Curve.Name()),
                ("tailFactor", CellKind.Number, row => row.TailFactor),
                ("rSquared", CellKind.Number, row => row.RSquared),
                ("intercept", CellKind.Number, row => row.Intercept),
                ("slope", CellKind.Number, row => row.Slope),
                ("points", CellKind.Count, row => row.Ages.Count),
                ("selected", CellKind.Text, row => row.Selected)) with
            { IsDetail = tail.Selected is null };
        }

        yield return Exhibit.Of(
            $"{measure} link ratios",
            Links(development.Pattern),
            ("origin", CellKind.Text, row => row.Origin),
            ("age", CellKind.Count, row => row.Age),
            ("ratio", CellKind.Number, row => row.Ratio),
            ("used", CellKind.Text, row => row.Used),
            ("reason", CellKind.Text, row => row.Reason?.Name())) with
        { IsDetail = true };
    }

    private static List<FactorRow> Factors(TriangleDevelopment development) =>
    [
        .. development.Pattern.Steps.Select((step, age) => new FactorRow(
            step.Age, step.Factor, step.Source, step.Average, step.Reason, development.FactorToUltimate(age),
            step.Links.Count(link => link.IsUsed), step.Links.Count)),
    ];

    private static List<FitRow> Fits(TriangleDevelopment development)
    {
        var (steps, tail) = (development.Pattern.Steps, development.Tail);
        return
        [
            .. tail.Fits.Select(fit => new FitRow(
                fit.Curve, tail.FactorOf(fit), fit.RSquared, fit.Intercept, fit.Slope, fit == tail.Selected,
                [.. fit.Points.Select(point => steps[point.Period - 1].Age)],
                [.. steps.Select((_, age) => fit.FactorAt(age + 1)).Select(factor => double.IsFinite(factor) ? factor : (double?)null)])),
        ];
    }

    private static List<LinkRow> Links(DevelopmentPattern pattern) =>
    [
        .. from step in pattern.Steps
           from link in step.Links
           orderby link.Origin
           select new LinkRow(pattern.Triangle.Origins[link.Origin], step.Age, link.Ratio, link.IsUsed, link.LeftOut),
    ];

    private sealed record FactorRow(
        int Age, double? Factor, FactorSource? Source, double? Average, string? Reason, double? ToUltimate, int Used, int Available)
    {
        public double? Developed => ToUltimate == 0 ? null : 1 / ToUltimate;
    }

    /// <param name="Ages">Those whose factors were fitted.</param>
    /// <param name="Fitted">The curve at every age of the pattern.</param>
    private sealed record FitRow(
        TailCurve Curve, double? TailFactor, double? RSquared, double Intercept, double Slope, bool Selected,
        IReadOnlyList<int> Ages, IReadOnlyList<double?> Fitted);

    private sealed record LinkRow(string Origin, int Age, double? Ratio, bool Used, LinkOmission? Reason);
}
