using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using ClaimsLedger.Claims;
using MathNet.Numerics.Statistics;

namespace ClaimsLedger.Reserving;

/// <summary>One month's run-off. Positive is adverse.</summary>
/// <param name="CaseRunoff">The change in paid plus case estimates, on the claims known at the start of the month.</param>
/// <param name="ModelRunoff">
/// The change in paid plus the method's reserve: <paramref name="Experience"/> plus <paramref name="Refitting"/>.
/// </param>
/// <param name="Experience">The run-off on the fit that was made at the start of the month.</param>
/// <param name="Refitting">What the fit at the end of the month adds to that.</param>
/// <param name="Reserve">The whole reserve at the end of the month, from what was known by then.</param>
public sealed record RunoffMonth(
    YearMonth Month,
    decimal CaseRunoff,
    double ModelRunoff,
    double Experience,
    double Refitting,
    decimal CumulativeCaseRunoff,
    double CumulativeModelRunoff,
    double Reserve);

/// <param name="Bias">The mean of the months.</param>
/// <param name="Spread">Their sample standard deviation. Absent for one month.</param>
public sealed record RunoffStatistics(double Total, double Bias, double? Spread)
{
    internal static RunoffStatistics Of(IEnumerable<double> months)
    {
        double[] values = [.. months];
        return new(values.Sum(), values.Average(), values.Length > 1 ? values.StandardDeviation() : null);
    }
}

/// <param name="RefittingShare">
/// The share of the variance of the model's run-off that is refitting: their covariance over that variance. The rest is experience.
/// </param>
public sealed record RunoffSummary(
    RunoffStatistics CaseRunoff, RunoffStatistics ModelRunoff, RunoffStatistics Experience, RunoffStatistics Refitting,
    double? RefittingShare)
{
    internal static RunoffSummary Of(IReadOnlyList<RunoffMonth> months)
    {
        var model = RunoffStatistics.Of(months.Select(month => month.ModelRunoff));
        return new(
            RunoffStatistics.Of(months.Select(month => (double)month.CaseRunoff)),
            model,
            RunoffStatistics.Of(months.Select(month => month.Experience)),
            RunoffStatistics.Of(months.Select(month => month.Refitting)),
            model.Spread is > 0 and var spread
                ? months.Select(month => month.Refitting).Covariance(months.Select(month => month.ModelRunoff)) / (spread * spread)
                : null);
    }
}

/// <summary>The as-if run-off of the bare case estimates and of a method, month by month.</summary>
public sealed record RunoffResult(
    [property: JsonPropertyOrder(-3)] string Method, JsonObject Basis, Revaluing? Revaluing, IReadOnlyList<RunoffMonth> Months)
        : AnalysisResult
{
    public RunoffSummary Summary => RunoffSummary.Of(Months);

    internal Exhibit ByMonth => Exhibit.Of(
        $"Monthly run-off, {Method} (positive is adverse)",
        Months,
        ("month", CellKind.Text, m => m.Month.ToString()),
        ("caseRunoff", CellKind.Money, m => m.CaseRunoff),
        ("modelRunoff", CellKind.Money, m => m.ModelRunoff),
        ("experience", CellKind.Money, m => m.Experience),
        ("refitting", CellKind.Money, m => m.Refitting),
        ("cumulativeCaseRunoff", CellKind.Money, m => m.CumulativeCaseRunoff),
        ("cumulativeModelRunoff", CellKind.Money, m => m.CumulativeModelRunoff),
        ("reserve", CellKind.Money, m => m.Reserve));

    internal Exhibit BiasAndSpread => Exhibit.Of(
        "Bias and spread of the run-off",
        SeriesOf(Summary),
        ("series", CellKind.Text, s => s.Name),
        ("total", CellKind.Money, s => s.Of.Total),
        ("bias", CellKind.Money, s => s.Of.Bias),
        ("spread", CellKind.Money, s => s.Of.Spread),
        ("shareOfVariance", CellKind.Percent, s => s.Share));

    public override IEnumerable<Exhibit> Exhibits() => [ByMonth, BiasAndSpread];

    private static (string Name, RunoffStatistics Of, double? Share)[] SeriesOf(RunoffSummary summary) =>
    [
        ("Case estimates", summary.CaseRunoff, null),
        ("Model", summary.ModelRunoff, null),
        ("Model: experience", summary.Experience, 1 - summary.RefittingShare),
        ("Model: refitting", summary.Refitting, summary.RefittingShare),
    ];
}
