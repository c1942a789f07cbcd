namespace ClaimsLedger.Reserving;

/// <summary>
/// The reserve by a Markov chain of claim states and Thiele's equation (Andersson, "Use of Markov process theory and
/// Thiele's differential equation in practical claims reserving").
/// </summary>
internal sealed class MultiStateMethod : SegmentMethod, IFitsClaims
{
    public const string MethodName = "multi-state";

    public override string Name => MethodName;

    public override bool HasTestedRange => true;

    public override string Description => "Each claim valued from its state, age and case estimate, by Thiele's equation (Andersson)";

    public override MethodGuide Guide =>
        new("Claims", "Use it first on claims. It values each open claim, and allows for storms and for changes in the case estimates.");

    public override IReadOnlyList<Assumption> Assumptions { get; } =
        [.. StateAssumptions.All, .. EstimationAssumptions.All, RiskMargin.Level, .. AdjustmentAssumptions.All];

    /// <summary>Refuses a basis that contradicts itself, and says what data a good one needs.</summary>
    public static DataNeeds NeedsOf(Basis basis)
    {
        AgeSmoother.From(basis);
        var space = StateSpace.From(basis);
        return basis.Has(AdjustmentAssumptions.CatastropheAttribute) ? DataNeeds.EveryClaim : DataNeeds.SumsOf(space);
    }

    internal override DataNeeds Needs(Basis basis) => NeedsOf(basis);

    public IClaimModel FitClaims(Portfolio portfolio, Basis basis, CancellationToken cancellation) => MultiStateModel.Fit(portfolio, basis);

    internal override ReserveResult Estimate(ReservingData data, Basis basis, CancellationToken cancellation)
    {
        var portfolio = data.AsPortfolio(Name);
        var model = MultiStateModel.Fit(portfolio, basis);
        cancellation.ThrowIfCancellationRequested();

        var origins = OriginPeriods.Of(portfolio, basis);
        var balances = model.BalancesOf(portfolio);
        var values = model.ValuesAt(portfolio.AsOf);
        var valued = model.Fitted.Origins.Value(model, OriginClaims.Of(origins, balances, model.UnreportedAt(values.Time)));
        var liabilities = Array.ConvertAll(valued, origin => origin.Liability);
        var payments = Array.ConvertAll(valued, origin => origin.Payments);
        var sensitivities = Array.ConvertAll(valued, origin => origin.Sensitivity);
        var (parameterVariances, parameterVariance) = new ParameterError(model, values.Time).Variances(sensitivities);
        cancellation.ThrowIfCancellationRequested();

        var discounting = Discounting.From(basis);
        var inflationErrors =
            Array.ConvertAll(payments, own => SystemicError.IsWanted(model) ? SystemicError.OfInflation(own, values.Time) : 0);
        ReserveFigures[] rows =
        [
            .. liabilities.Select((liability, i) => origins
                .Figures(i, liability.Reported.Mean, liability.Unreported.Mean, values.Time.PresentValue(payments[i], discounting))
                .WithErrors(liability.Total.Variance, parameterVariances[i]) with { CommonError = inflationErrors[i] }),
        ];
        var process = Sum(liabilities.Select(liability => liability.Total));
        var total = ReserveFigures.Sum(rows).WithErrors(process.Variance, parameterVariance) with { CommonError = inflationErrors.Sum() };
        var distribution = Predictive.Of(process, parameterVariance);
        var presentValue = discounting is null ? null : Discounted(total.DiscountedReserve ?? 0);
        var adjustments = AdjustmentReport.Of(model, portfolio, total.Reserve);
        var byState = StateTotal.Of(balances, values);
        var summary = ModelSummary.Of(model, values, byState, total, distribution, presentValue, basis).With(adjustments);
        return new ReserveResult
        {
            Total = total,
            Origins = rows,
            ExpectedPayments = origins.ExpectedPayments(payments),
            Distribution = distribution,
            Parameters = ResultJson.ToObject(summary),
            Workings = [.. adjustments.Exhibits(), .. summary.Exhibits()],
            Notes = [.. adjustments.Notes(model, total.Reserve), .. ModelNotes.Of(model, byState)],
            Adjustments = adjustments.Effects,
        };

        // The higher moments need one rate, so a yield curve gives way to the flat rate with the same present value.
        ReserveDistribution Discounted(double mean)
        {
            var interest = basis.Get(Discounting.Interest) ?? values.Time.FlatRate(payments, mean, basis.Get(Discounting.YieldCurve));
            var discounted = model.ValuesAt(portfolio.AsOf, interest);
            var moments = Sum(valued.Select(origin => origin.PresentValue(model, discounted, interest))) with { Mean = mean };
            return Predictive.Of(moments, process.Mean == 0 ? 0 : parameterVariance * Math.Pow(mean / process.Mean, 2));
        }
    }

    private static Moments Sum(IEnumerable<Moments> parts) => parts.Aggregate(default(Moments), (sum, part) => sum + part);
}
