using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>
/// Taylor and Xu's inflation function: a linear spline in calendar time on the log scale, which is zero on the latest
/// diagonal. So a model's other terms are in the money of that diagonal, and future inflation starts from there.
/// </summary>
internal sealed class ClaimsInflation
{
    private const string TrendTerm = "inflation";

    private readonly Triangle triangle;
    private readonly int valuation;
    private readonly double? past;
    private readonly double future;
    private readonly List<(string Term, string Label, double Years)> breaks;

    /// <exception cref="RefusalException">A break is not within the triangle, or is given beside a fixed past rate.</exception>
    public ClaimsInflation(Triangle triangle, Basis basis)
    {
        this.triangle = triangle;
        valuation = triangle.MonthsToValuation();
        past = basis.Get(EstimationAssumptions.PastInflation);
        future = basis.Get(EstimationAssumptions.FutureInflation) ?? 0;
        breaks =
        [
            .. basis.Get(Breaks).OfType<string>().Select(label => ($"{TrendTerm} after {label}", label, Years: YearsAtEndOf(label)))
                .DistinctBy(point => point.Years).OrderBy(point => point.Years),
        ];
        if (past is not null && breaks.Count > 0)
        {
            throw new RefusalException(
                RefusalCode.InvalidAssumption, "Give [[pastInflation]] to fix the rate or [[inflationBreaks]] to fit it, not both.");
        }
    }

    public static Assumption<IReadOnlyList<string?>> Breaks { get; } = Assumption.ListOf(
        Assumption.Text("inflationBreaks", "The periods after which past inflation changed, each named as an origin or as a month"));

    public static IReadOnlyList<Assumption> Assumptions { get; } =
        [EstimationAssumptions.PastInflation, EstimationAssumptions.FutureInflation, Breaks];

    /// <summary>A cell's calendar time, in years after the latest diagonal.</summary>
    public double Years(int origin, int age) => (triangle.MonthsTo(origin, age) - valuation) / 12.0;

    /// <summary>The part of a past cell's linear predictor that the basis fixes.</summary>
    public double Offset(double years) => Math.Log(1 + (past ?? 0)) * years;

    /// <summary>The level of prices in a past cell, where that of the latest diagonal is 1.</summary>
    public double PastIndex(GlmFit? fit, int origin, int age)
    {
        var years = Years(origin, age);
        var fitted = past is null ? Slope(fit, TrendTerm) * years + breaks.Sum(b => Slope(fit, b.Term) * Math.Max(years, b.Years)) : 0;
        return GlmFamily.Poisson.Mean(Offset(years) + fitted);
    }

    public double FutureIndex(int monthsAhead) => future == 0 ? 1 : Math.Pow(1 + future, monthsAhead / 12.0);

    public DesignBuilder<TRow> AddTerms<TRow>(DesignBuilder<TRow> design, Func<TRow, double> years)
    {
        if (past is null)
            design.Numeric(TrendTerm, years);
        foreach (var (term, _, point) in breaks)
            design.Numeric(term, row => Math.Max(years(row), point));
        return design;
    }

    /// <summary>The yearly rate before the first break, and after each.</summary>
    public IReadOnlyList<InflationRate> Rates(GlmFit? fit)
    {
        List<InflationRate> rates = [new(After: null, past ?? GlmFamily.Poisson.Mean(Slope(fit, TrendTerm)) - 1)];
        foreach (var (term, label, _) in breaks)
            rates.Add(new(label, (1 + rates[^1].Rate) * GlmFamily.Poisson.Mean(Slope(fit, term)) - 1));
        return rates;
    }

    public IEnumerable<Note> Notes(GlmFit? fit, Basis basis)
    {
        // A rate that rounds to nothing needs no warning.
        var latest = Rates(fit)[^1].Rate;
        if (Math.Abs(latest) >= 0.0005 && !basis.Has(EstimationAssumptions.FutureInflation))
        {
            yield return Note.Of(
                NoteCode.NoFutureInflation,
                $"Inflation has been {100 * latest:0.0}% a year, and none is allowed for from now on. [[futureInflation]] sets a rate.");
        }
    }

    private static double Slope(GlmFit? fit, string term) => fit?.Coefficient(term) ?? 0;

    private double YearsAtEndOf(string label)
    {
        var origin = triangle.Origins.ToList().IndexOf(label);
        int? months = origin >= 0 ? (origin + 1) * (int)triangle.Shape.Grain
            : YearMonth.TryParse(label, out var month) && triangle.OriginStarts is [var first, ..] ? month - first + 1
            : null;
        return months > triangle.Ages[0] && months < valuation ? (months.Value - valuation) / 12.0 : throw new RefusalException(
            RefusalCode.InvalidAssumption,
            $"[[inflationBreaks]] has {Rejection.Quote(label)}, which must be an origin or a month "
            + "that ends between the first diagonal and the last.");
    }
}

/// <param name="After">The period after which the rate holds. Null for the first.</param>
internal sealed record InflationRate(string? After, double Rate);
