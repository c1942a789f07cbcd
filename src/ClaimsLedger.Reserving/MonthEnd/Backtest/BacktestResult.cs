using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using ClaimsLedger.Claims;
using static System.FormattableString;

namespace ClaimsLedger.Reserving;

public sealed record OriginScore(string Origin, double Forecast, decimal Actual);

/// <summary>A method that could not be tested, and why.</summary>
public sealed record SkippedMethod(string Method, string Code, string Reason) : IWorded
{
    public string Reason { get => OptionNames.AsKeys(Wording); init => Wording = value; }

    /// <inheritdoc cref="Note.Wording"/>
    internal string Wording { get; private init; } = Reason;

    string IWorded.Wording => Wording;
}

/// <summary>A method's forecast for the tested cells, and what was paid in them: at one valuation, or summed over several.</summary>
/// <param name="AbsoluteError">Summed over the valuations, so that one's excess does not hide another's shortfall.</param>
public sealed record MethodScore(string Method, double Forecast, decimal Actual, [property: JsonPropertyOrder(1)] double AbsoluteError)
{
    // Methods that share their mean, such as the chain ladder and Mack, differ only by rounding.
    private const double Tie = 1e-9;

    /// <summary>Positive where the method forecast too much.</summary>
    public double Error => Forecast - (double)Actual;

    public double? RelativeError => Actual == 0 ? null : Error / (double)Math.Abs(Actual);

    /// <summary>By absolute error, from 1. Methods that tie share a rank.</summary>
    public int Rank { get; init; }

    /// <summary>The probability that the method gave to an outcome no higher than the actual one, from 0 to 1.</summary>
    public double? Percentile { get; init; }

    /// <summary>The method's whole reserve at the valuation, untested cells included.</summary>
    public double? Reserve { get; init; }

    [JsonPropertyOrder(2)]
    public IReadOnlyList<OriginScore>? Origins { get; init; }

    internal static IReadOnlyList<MethodScore> Ranked(IReadOnlyList<MethodScore> scores) =>
    [
        .. scores
            .Select(score =>
                score with { Rank = 1 + scores.Count(other => other.AbsoluteError < score.AbsoluteError - Tie * Math.Abs(score.Forecast)) })
            .OrderBy(score => score.Rank),
    ];
}

/// <summary>Every method's score at one past date.</summary>
/// <param name="ShareTested">
/// The share of the reserve that was due in the tested cells, as the median over the methods; or the share of the payments
/// that fell in them, if that is less.
/// </param>
/// <param name="PaidInUntestedCells">Paid in the same span on losses up to the valuation, in cells that not every method forecasts.</param>
public sealed record BacktestValuation(
    DateOnly? AsOf,
    DateOnly? Until,
    double ShareTested,
    decimal PaidInUntestedCells,
    [property: JsonPropertyOrder(1)] IReadOnlyList<MethodScore> Methods,
    [property: JsonPropertyOrder(1)] IReadOnlyList<SkippedMethod> Skipped)
{
    /// <summary>The latest diagonals that were held back, where the triangles carry no dates.</summary>
    public int? Diagonals { get; init; }

    /// <summary>False where too little has run off to tell the methods apart.</summary>
    public bool Conclusive => ShareTested >= Trial.LeastShareTested;

    /// <summary>The valuation date, or how many diagonals back it is.</summary>
    [JsonIgnore]
    public string Label => AsOf?.ToIso() ?? Invariant($"{Diagonals} back");

    internal IReadOnlyList<Note> Notes { get; init; } = [];
}

/// <summary>The methods, ranked by how near their forecasts came to the later payments.</summary>
/// <param name="Measure">What was forecast: paid, unless only another triangle was given.</param>
/// <param name="Basis">The assumptions that were set. Each method takes its own defaults for the rest.</param>
/// <param name="Methods">
/// Over all the valuations. A method that could not be fitted at one of them is in <paramref name="Skipped"/>.
/// </param>
public sealed record BacktestResult(
    DateOnly? Until,
    Measure Measure,
    JsonObject Basis,
    IReadOnlyList<MethodScore> Methods,
    IReadOnlyList<SkippedMethod> Skipped,
    IReadOnlyList<BacktestValuation> Valuations) : AnalysisResult
{
    /// <summary>False where too little has run off, at every valuation, to tell the methods apart.</summary>
    public bool Conclusive => Valuations.Any(valuation => valuation.Conclusive);

    public override IEnumerable<Exhibit> Exhibits()
    {
        var several = Valuations.Count > 1;
        yield return Exhibit.Of(
            $"Forecast against {Measure.Name()}, best first",
            Methods,
            ("method", CellKind.Text, m => m.Method),
            ("rank", CellKind.Count, m => m.Rank),
            ("forecast", CellKind.Money, m => m.Forecast),
            ("actual", CellKind.Money, m => m.Actual),
            ("error", CellKind.Money, m => m.Error),
            ("relativeError", CellKind.Percent, m => m.RelativeError),
            ("absoluteError", CellKind.Money, m => several ? m.AbsoluteError : null),
            ("percentile", CellKind.Percent, m => m.Percentile),
            ("reserve", CellKind.Money, m => m.Reserve));
        yield return Exhibit.Of(
            "What was tested",
            Valuations,
            ("valuation", CellKind.Text, v => v.Label),
            ("until", CellKind.Text, v => v.Until?.ToIso()),
            ("shareTested", CellKind.Percent, v => v.ShareTested),
            ("conclusive", CellKind.Text, v => v.Conclusive),
            ("paidInUntestedCells", CellKind.Money, v => v.PaidInUntestedCells));

        var scores = Valuations.SelectMany(valuation => valuation.Methods.Select(score => (valuation.Label, Score: score))).ToList();
        if (several)
        {
            yield return Exhibit.Of(
                "By valuation",
                scores,
                ("valuation", CellKind.Text, s => s.Label),
                ("method", CellKind.Text, s => s.Score.Method),
                ("rank", CellKind.Count, s => s.Score.Rank),
                ("forecast", CellKind.Money, s => s.Score.Forecast),
                ("actual", CellKind.Money, s => s.Score.Actual),
                ("relativeError", CellKind.Percent, s => s.Score.RelativeError),
                ("percentile", CellKind.Percent, s => s.Score.Percentile));
        }

        if (Skipped.Count > 0)
        {
            yield return Exhibit.Of(
                "Not ranked", Skipped, ("method", CellKind.Text, s => s.Method), ("reason", CellKind.Text, s => s.Reason));
        }

        var byOrigin = Exhibit.Of(
            "By origin",
            [.. scores.SelectMany(s => s.Score.Origins!.Select(origin => (s.Label, s.Score.Method, Origin: origin)))],
            ("valuation", CellKind.Text, o => o.Label),
            ("method", CellKind.Text, o => o.Method),
            ("origin", CellKind.Text, o => o.Origin.Origin),
            ("forecast", CellKind.Money, o => o.Origin.Forecast),
            ("actual", CellKind.Money, o => o.Origin.Actual));
        yield return byOrigin with { IsDetail = true };
    }
}
