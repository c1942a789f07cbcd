namespace ClaimsLedger.Reserving;

/// <summary>The claims in one state at the valuation date.</summary>
/// <param name="Estimates">Their case estimates, where the reserve is in proportion to them.</param>
internal sealed record StateReserve(string State, double Claims, double? Estimates, double Reserve);

/// <summary>The distribution of the discounted reserve.</summary>
internal sealed record PresentValue(double Mean, double StandardError, double Skewness, IReadOnlyDictionary<string, double> Quantiles);

/// <summary>What a multi-state reserve was fitted as: the <c>parameters</c> of its result. Rates are yearly.</summary>
/// <param name="DevelopmentTrend">The share by which the trend in the estimates' error changes the value of a new claim.</param>
/// <param name="CaseEstimateError">The expected change from today's estimates to the final cost (Andersson, section 4.1).</param>
/// <param name="RiskMargin">On the discounted reserve, if there is one.</param>
internal sealed record ModelSummary(
    double CalendarTrend,
    double CalendarTrendError,
    double PastInflation,
    double FutureInflation,
    double DevelopmentTrend,
    double DevelopmentTrendCredibility,
    double CaseEstimateError,
    double UnreportedClaims,
    double? MeanReportingDelay,
    int OldestAge,
    int Horizon,
    double Skewness,
    RiskMargin RiskMargin,
    PresentValue? Discounted,
    IReadOnlyList<StateReserve> States)
{
    /// <summary>Absent where the level of the estimates has not changed.</summary>
    public AdequacySummary? CaseAdequacy { get; init; }

    /// <summary>Absent where there are none.</summary>
    public IReadOnlyList<CatastropheSummary>? Catastrophes { get; init; }

    public static ModelSummary Of(
        MultiStateModel model,
        StateValues values,
        IEnumerable<StateTotal> balances,
        ReserveFigures total,
        ReserveDistribution distribution,
        ReserveDistribution? discounted,
        Basis basis)
    {
        var (inflation, space) = (model.Inflation, model.Chain.Space);
        var states = balances.Select(s =>
            new StateReserve(space.NameOf(s.State), s.Sizes.Count, space.IsProportional(s.State) ? s.Sizes.Sum : null, s.Reserve));
        return new ModelSummary(
            inflation.Trend.YearlyRate,
            inflation.Trend.StandardError,
            inflation.Past,
            inflation.Future,
            model.Development.EffectOnNewClaim,
            model.Development.Credibility,
            (total.Rbns ?? 0) - ClaimPath.ToDouble(total.CaseOutstanding ?? 0),
            model.UnreportedAt(values.Time).Sum(origin => origin.ByMonthsAhead.Sum()),
            model.Unreported.Pattern?.MeanDelay,
            model.Chain.OldestAge + 1,
            model.Chain.Horizon,
            distribution.Skewness,
            RiskMargin.Of(discounted ?? distribution, basis),
            discounted is null ? null : new PresentValue(
                discounted.Mean, discounted.StandardDeviation, discounted.Skewness,
                discounted.Quantiles(basis.Get(CommonAssumptions.Quantiles))),
            [.. states]);
    }

    public ModelSummary With(AdjustmentReport adjustments) => this with
    {
        CaseAdequacy = adjustments.Adequacy,
        Catastrophes = adjustments.Catastrophes.Count > 0 ? adjustments.Catastrophes : null,
    };

    public IEnumerable<Exhibit> Exhibits()
    {
        yield return Exhibit.Of(
            "Reported claims by state",
            States,
            ("state", CellKind.Text, s => s.State),
            ("claims", CellKind.Count, s => s.Claims),
            ("estimates", CellKind.Money, s => s.Estimates),
            ("factor", CellKind.Number, s => s.Estimates > 0 ? s.Reserve / s.Estimates : null),
            ("reserve", CellKind.Money, s => s.Reserve));
        yield return Exhibit.Of<ModelSummary>(
            "Trend and margin",
            [this],
            ("calendarTrend", CellKind.Percent, m => m.CalendarTrend),
            ("trendError", CellKind.Percent, m => m.CalendarTrendError),
            ("pastInflation", CellKind.Percent, m => m.PastInflation),
            ("futureInflation", CellKind.Percent, m => m.FutureInflation),
            ("developmentTrend", CellKind.Percent, m => m.DevelopmentTrend),
            ("unreportedClaims", CellKind.Count, m => m.UnreportedClaims),
            ("riskMargin", CellKind.Money, m => m.RiskMargin.Amount),
            ("sufficiency", CellKind.Percent, m => m.RiskMargin.Probability));
    }
}
