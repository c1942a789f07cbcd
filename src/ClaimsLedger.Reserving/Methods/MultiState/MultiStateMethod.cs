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
        var liabilities = Gather(model, values, balances, origins);
        var payments = PaymentProjection.Of(model.Chain, liabilities);
        var (parameterVariances, parameterVariance) = new ParameterError(model, values.Time).Variances(liabilities, payments);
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
        var process = Sum(liabilities);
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
            var moments = Sum(Gather(model, model.ValuesAt(portfolio.AsOf, interest), balances, origins)) with { Mean = mean };
            return Predictive.Of(moments, process.Mean == 0 ? 0 : parameterVariance * Math.Pow(mean / process.Mean, 2));
        }
    }

    private static Liability[] Gather(MultiStateModel model, StateValues values, IEnumerable<Balance> balances, OriginPeriods origins)
    {
        Liability[] liabilities = [.. Enumerable.Range(0, origins.Count).Select(_ => new Liability(model, values))];
        foreach (var balance in balances)
            liabilities[origins.IndexOf(balance.Origin)].Add(balance);
        foreach (var (index, unreported) in origins.Place(model.UnreportedAt(values.Time)))
            liabilities[index].Add(unreported);
        return liabilities;
    }

    private static Moments Sum(Liability[] liabilities) =>
        liabilities.Aggregate(default(Moments), (sum, liability) => sum + liability.Total);
}
