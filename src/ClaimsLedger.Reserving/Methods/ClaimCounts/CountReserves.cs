namespace ClaimsLedger.Reserving;

/// <summary>Turns the fitted counts into the common result, in claims or in money.</summary>
internal static class CountReserves
{
    /// <summary>As in Orr's tables, the reserve is the claims not yet reported. Its flows are their reports.</summary>
    public static ReserveResult InClaims(CountEstimate counts, Basis basis)
    {
        var bayes = basis.Get(ClaimCountAssumptions.Fit) == CountFit.Bayes;
        var probabilities = basis.Get(CommonAssumptions.Quantiles).Order().DistinctBy(ReserveDistribution.Key).ToList();
        var origins = counts.Origins.Select(origin => new ReserveFigures
        {
            Origin = origin.Label,
            Latest = (decimal)origin.Latest.Reported,
            Ultimate = origin.Ultimate,
            Reserve = origin.Unreported,
            StandardError = bayes ? Math.Sqrt(origin.Posterior?.Variance ?? 0) : null,
            Quantiles = origin.Posterior is { } posterior
                ? probabilities.ToDictionary(ReserveDistribution.Key, p => posterior.Quantile(p) - origin.Latest.Reported)
                : null,
        }).ToList();

        var total = ReserveFigures.Sum(origins);
        return new ReserveResult
        {
            Origins = origins,
            Total = total,
            ExpectedPayments = Flows(counts, (origin, row) => counts.RunOff(row, origin.Unreported, open: 0), flow => flow.Reported),
            Distribution = total.StandardError is { } error
                ? ReserveDistribution.FromMoments(
                    total.Reserve, error * error, counts.Origins.Sum(origin => origin.Posterior?.ThirdMoment ?? 0))
                : null,
        };
    }

    /// <summary>
    /// As in Orr's section 7.4, the number of claims still to be settled is Poisson. What is uncertain about its mean or
    /// about their cost widens that to a negative binomial.
    /// </summary>
    public static ReserveResult InMoney(CountEstimate counts, ClaimCost cost, Triangle? paid, Triangle? incurred)
    {
        var perClaim = counts.SettledShare * cost.Mean;
        var origins = counts.Origins.Select((origin, row) =>
        {
            var paidSoFar = paid is null ? null : (decimal?)(paid.Latest(row) ?? 0);
            var reserve = perClaim * ToFinalise(origin);
            var figures = new ReserveFigures
            {
                Origin = origin.Label,
                Paid = paidSoFar,
                CaseOutstanding = incurred is null ? null : (incurred.Latest(row) ?? 0) - paidSoFar,
                Ultimate = ((double?)paidSoFar ?? perClaim * origin.Latest.Finalised) + reserve,
                Reserve = reserve,
                Rbns = perClaim * origin.Latest.Open,
                Ibnr = perClaim * Pending(origin),
            };
            return WithErrors(figures, [origin]);
        }).ToList();

        var total = WithErrors(ReserveFigures.Sum(origins), counts.Origins);
        var compound = cost.Model == CostModel.Panjer && total.Reserve > 0
            ? PanjerRecursion.Total(cost.Sizes, total.Reserve / cost.Mean, Math.Pow(total.ParameterError!.Value / cost.Mean, 2))
            : null;
        return new ReserveResult
        {
            Origins = origins,
            Total = total,
            ExpectedPayments =
                Flows(counts, (origin, row) => counts.RunOff(row, Pending(origin), origin.Latest.Open), f => perClaim * f.Finalised),
            Distribution = compound ?? ReserveDistribution.FromStandardError(total.Reserve, total.StandardError!.Value),
        };

        ReserveFigures WithErrors(ReserveFigures figures, IReadOnlyList<OriginCounts> of)
        {
            var settlements = counts.SettledShare * of.Sum(ToFinalise);
            var beyondPoisson = of.Sum(origin => Math.Max(0, (origin.Posterior?.Variance ?? 0) - Pending(origin)));
            var process = cost.ProcessVariance(settlements);
            var parameter = perClaim * perClaim * beyondPoisson + cost.EstimationVariance(settlements);
            return figures.WithErrors(process, parameter);
        }
    }

    // Least squares may put an ultimate below the claims reported, but those must still be paid.
    private static double Pending(OriginCounts origin) => Math.Max(0, origin.Unreported);

    private static double ToFinalise(OriginCounts origin) => origin.Latest.Open + Pending(origin);

    private static List<ExpectedPayment> Flows(
        CountEstimate counts, Func<OriginCounts, int, IEnumerable<CountFlow>> runOff, Func<CountFlow, double> amount) =>
    [
        .. from origin in counts.Origins.Index()
           from flow in runOff(origin.Item, origin.Index)
           where amount(flow) != 0
           select new ExpectedPayment(new Origin(origin.Item.Label), flow.MonthsAhead, flow.Months, amount(flow)),
    ];
}
