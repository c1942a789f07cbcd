using System.Text.Json.Nodes;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Web;

/// <summary>Charts of the parameters that a method on a triangle gives for one segment.</summary>
internal static class FitViews
{
    private static readonly Tone[] CurveTones = [Tone.Blue, Tone.Teal, Tone.Amber, Tone.Violet];

    /// <param name="against">The residual's <c>age</c>, <c>origin</c> or <c>diagonal</c>.</param>
    public static Plot Residuals(ReserveResult fit, string against, string? title)
    {
        var points = fit.Parameters.Items("residuals").OrderBy(cell => cell[against]!.ToString(), StringComparer.Ordinal).Select(cell =>
            new Point(against == "age" ? (int)cell[against]! : (string)cell[against]!, (double)cell["residual"]!)
            {
                Label = $"{cell["origin"]} at {cell["age"]}",
            });
        return new(new Series(null, SeriesKind.Dots, Tone.Blue, [.. points]))
        {
            X = against == "age" ? AxisKind.Number : AxisKind.Category,
            XTitle = title,
            Y = CellKind.Number,
        };
    }

    /// <summary>The factors less 1 on a logarithmic scale, where an exponential tail is a straight line.</summary>
    public static Plot Tails(ReserveResult fit)
    {
        var factors = fit.Parameters.Items("factors").ToList();
        static double? Excess(JsonNode? factor) => (double?)factor - 1 is > 0 and var excess ? excess : null;
        var curves = fit.Parameters.Items("tailFits").Select((curve, i) => Series.Of(
            (string)curve["curve"]!,
            (bool)curve["selected"]! ? SeriesKind.Line : SeriesKind.Dashes,
            CurveTones[i % CurveTones.Length],
            factors.Zip(curve["fitted"]!.AsArray()),
            step => (int)step.First["age"]!,
            step => Excess(step.Second)));
        var points = Series.Of("factors", SeriesKind.Dots, Tone.Ink, factors, step => (int)step["age"]!, step => Excess(step["factor"]));
        return new([points, .. curves])
        {
            X = AxisKind.Number,
            XTitle = "Age in months",
            Y = CellKind.Number,
            YTitle = "Factor less 1",
            IsLogarithmic = true,
        };
    }
}
