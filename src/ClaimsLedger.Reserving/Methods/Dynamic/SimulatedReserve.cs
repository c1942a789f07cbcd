using MathNet.Numerics.Statistics;

namespace ClaimsLedger.Reserving;

/// <summary>The simulated payments on one side of the reinsurance, as a result.</summary>
internal static class SimulatedReserve
{
    public static ReserveResult Of(Portfolio portfolio, SimulatedOrigins origins, int periodMonths, PaymentTally[] tallies, double[] totals)
    {
        var claims = portfolio.Claims.ToLookup(origins.IndexOf, claim => claim.Latest);
        var figures = origins.Labels.Select((label, origin) =>
        {
            var paid = claims[origin].Sum(claim => claim.Paid);
            var reserve = tallies.Select(tally => tally.Reserves[origin]).Aggregate(RunningStatistics.Combine);
            var ibnr = Average(tally => tally.OnUnreported[origin]);
            return new ReserveFigures
            {
                Origin = label,
                Paid = paid,
                CaseOutstanding = claims[origin].Sum(claim => claim.Outstanding),
                Ultimate = (double)paid + reserve.Mean,
                Reserve = reserve.Mean,
                Mean = reserve.Mean,
                Rbns = reserve.Mean - ibnr,
                Ibnr = ibnr,
                StandardError = reserve.StandardDeviation,
            };
        }).ToList();

        var distribution = ReserveDistribution.FromDraws(totals);
        return new ReserveResult
        {
            Origins = figures,
            Total = ReserveFigures.Sum(figures) with { StandardError = distribution.StandardDeviation },
            Distribution = distribution,
            ExpectedPayments =
            [
                .. from origin in Enumerable.Range(0, figures.Count)
                   from period in Enumerable.Range(0, tallies[0].Payments.GetLength(1))
                   let amount = Average(tally => tally.Payments[origin, period])
                   where amount != 0
                   select new ExpectedPayment(figures[origin].OriginKey, period * periodMonths, periodMonths, amount),
            ],
        };

        double Average(Func<PaymentTally, double> sum) => tallies.Sum(sum) / totals.Length;
    }
}
