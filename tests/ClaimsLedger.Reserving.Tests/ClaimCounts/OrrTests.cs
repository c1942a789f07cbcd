using static ClaimsLedger.Reserving.Tests.Ladder;

namespace ClaimsLedger.Reserving.Tests;

/// <summary>On the simulated counts of Orr, "A Simple Multi-State Reserving Model", section 4.</summary>
public class OrrTests
{
    private const string Bayes = "claim-counts fit=bayes priorMin=50 priorMax=200";

    private static readonly Triangle Reported = Of(
        Measure.Reported,
        "22 55 72 82 85 88 91 95 96 97 | 22 57 80 91 103 108 115 118 120 | 23 57 79 91 96 100 103 104 | 21 48 70 81 90 94 98"
        + " | 19 48 67 85 95 102 | 15 40 58 66 78 | 18 48 66 78 | 16 46 65 | 21 42 | 12");

    private static readonly Triangle Finalised = Of(
        Measure.Finalised,
        "4 7 17 28 41 51 59 62 64 69 | 2 14 30 43 56 66 80 89 97 | 1 10 22 39 52 63 72 80 | 2 7 20 33 44 53 67"
        + " | 0 7 25 36 51 56 | 1 7 16 30 37 | 2 8 20 31 | 3 13 20 | 2 5 | 2");

    [Fact]
    public void The_starting_values_are_those_of_section_6_1()
    {
        var result = Orr("claim-counts");

        Assert.Equal(2.72, 1 / result.Parameter("startingReportingRate"), 0.005);
        Assert.Equal(3.64, 1 / result.Parameter("startingSettlementRate"), 0.005);
    }

    [Fact]
    public void Least_squares_gives_the_rates_and_ultimates_of_section_6_2()
    {
        var result = Orr("claim-counts fit=least-squares");

        Assert.Equal(0.4434, result.Parameter("reportingRate"), 0.00005);
        Assert.Equal(0.2533, result.Parameter("settlementRate"), 0.00005);
        Assert.Equal(978.8, result.Total.Ultimate, 0.05);
        Assert.Equal(106.3, result.Origins[0].Ultimate, 0.05);
        Assert.Equal(57.2, result.Origins[9].Ultimate, 0.05);

        // The paper's search stopped a little short of the minimum.
        Near([106.3, 116.6, 109.9, 103.2, 108.0, 87.9, 100.0, 95.4, 94.3, 57.3], result.Origins.Select(o => o.Ultimate), 0.15);
        Assert.Contains("origin 2002.", result.Note("ultimate-below-reported"));
        Assert.Null(result.Total.StandardError);
    }

    [Fact]
    public void Chained_updating_gives_the_tables_of_section_6_3()
    {
        var result = Orr($"{Bayes} reportingRate=0.4434 settlementRate=0.2533 updating=chained");

        Near([98.2, 121.5, 109.6, 103.3, 109.1, 87.3, 98.8, 95.9, 92.6, 70.8], result.Origins.Select(o => o.Ultimate), 0.05);
        Near([0.8, 0.9, 1.4, 1.6, 2.0, 2.5, 3.8, 5.5, 9.1, 14.7], result.Origins.Select(o => o.StandardError!.Value), 0.05);
        Near([0.77, 14.68], [result.Origins[0].StandardError!.Value, result.Origins[9].StandardError!.Value], 0.005);
        Assert.Equal([99, 122, 110, 104, 110, 89, 101, 99, 98, 79], result.Origins.Select(o => (double)o.Latest! + o.Quantiles!["0.75"]));
        Assert.Contains("too small", result.Note("chained-updating"));
    }

    [Fact]
    public void By_default_only_the_latest_counts_update_the_prior()
    {
        var result = Orr($"{Bayes} reportingRate=0.443 settlementRate=0.253");

        Assert.Equal(992.4, result.Total.Ultimate, 0.05);
        Near([98.49, 1.23], [result.Origins[0].Ultimate, result.Origins[0].StandardError!.Value], 0.005);
        Assert.Equal((796, null), (result.Total.Latest, result.Total.Paid));
        Close(result.Total.Ultimate - 796, result.CashFlows.Sum(flow => flow.Amount));
        Assert.Contains("2010", result.Note("prior-binds"));
    }

    [Fact]
    public void With_no_bounds_the_unreported_claims_are_negative_binomial()
    {
        var newest = Orr("claim-counts reportingRate=0.4 settlementRate=0.25").Origins[9];

        var unreported = (1 - Math.Exp(-0.4)) / 0.4;
        Close(13 * unreported / (1 - unreported), newest.Reserve);
        Close(Math.Sqrt(13 * unreported) / (1 - unreported), newest.StandardError);
    }

    [Fact]
    public void The_posterior_from_the_latest_counts_holds_the_truth_as_often_as_it_says()
    {
        static double Unreported(int years) => (1 - Math.Exp(-0.4)) / 0.4 * Math.Exp(-0.4 * (years - 1));
        var random = new SeededRandom(5);
        var held = Enumerable.Range(0, 1000).Select(_ =>
        {
            double[] reports =
                [.. Enumerable.Range(0, random.Next(50, 201)).Select(_ => random.NextDouble() - Math.Log(random.NextDouble()) / 0.4)];
            (double, double)[] evidence = [.. Enumerable.Range(1, 5).Select(t => ((double)reports.Count(r => r <= t), Unreported(t)))];
            return (Latest: Holds(evidence[^1..]), Chained: Holds(evidence));

            bool Holds((double, double)[] used) =>
                new CountPosterior(used, 50, 200, "1") is var p && p.Quantile(0.05) <= reports.Length && reports.Length <= p.Quantile(0.95);
        }).ToList();

        // The ends of an interval of whole numbers add a little to its 90%.
        Assert.InRange(held.Count(h => h.Latest), 880, 945);
        Assert.InRange(held.Count(h => h.Chained), 600, 800);
    }

    [Fact]
    public void An_average_cost_scales_the_claims_still_to_settle_as_in_section_7_4()
    {
        var inClaims = Orr("claim-counts fit=least-squares reportingRate=0.4 settlementRate=0.2 voidRate=0.05");
        var result = Orr("claim-counts fit=least-squares reportingRate=0.4 settlementRate=0.2 voidRate=0.05 averageCost=1000");

        // A fifth are void, and 332 are open.
        var settlements = 0.8 * (332 + inClaims.Origins.Sum(origin => Math.Max(0, origin.Reserve)));
        Close(1000 * settlements, result.Total.Reserve);
        Close(1000 * 0.8 * 332, result.Total.Rbns);
        Close(1000 * Math.Sqrt(settlements), result.Total.StandardError);
        Close(result.Total.Reserve, result.CashFlows.Sum(flow => flow.Amount));

        // Origin 2002 has 23 open, and by least squares none unreported.
        Close(1000 * 0.8 * 23 * (1 - Math.Exp(-0.25)), result.ExpectedPayments.First(payment => payment.Origin.Label == "2002").Amount);
    }

    [Fact]
    public void Claim_sizes_keep_that_reserve_and_give_it_a_compound_distribution()
    {
        var result = Orr("claim-counts claimSizes=100,400,2500");

        var settlements = Orr("claim-counts").Total.Ultimate - 464;
        Close(1000 * settlements, result.Total.Reserve);
        Close(Math.Sqrt(settlements * (100 * 100 + 400 * 400 + 2500 * 2500) / 3), result.Total.ProcessError);
        Close(result.Total.Reserve, result.Distribution!.Mean, 1e-4);
        Close(result.Total.StandardError!.Value, result.Distribution.StandardDeviation, 2e-3);
    }

    [Theory]
    [InlineData("priorMax=100", "prior-too-narrow", "the 120 claims of origin 2002")]
    [InlineData("costModel=panjer averageCost=5", "needs-claims", "'claimSizes'")]
    [InlineData("costModel=average-cost", "missing-triangle", "'averageCost'")]
    [InlineData("catastrophes=2005@8=1.5", "invalid-assumption", "below 1")]
    [InlineData("catastrophes=2005@2=0.6,2005@8=0.6", "invalid-assumption", "origin 2005")]
    [InlineData("inceptionWeights=1,2", "invalid-assumption", "'originBasis' underwriting")]
    public void A_basis_that_cannot_hold_is_refused_with_its_cause(string settings, string code, string cause)
    {
        var refusal = Refusal($"claim-counts {settings}", Reported, Finalised);

        Assert.Equal(code, refusal.Code);
        Assert.Contains(cause, refusal.Message);
    }

    [Fact]
    public void Probabilities_that_differ_in_a_late_digit_each_get_a_quantile() =>
        Assert.Equal(["0.123451", "0.123452"], Orr("claim-counts quantiles=0.123452,0.123451").Origins[9].Quantiles!.Keys);

    private static ReserveResult Orr(string settings) => Reserve(settings, Reported, Finalised);

    private static void Near(double[] expected, IEnumerable<double> actual, double tolerance) =>
        Assert.Equal(expected, actual, (left, right) => Math.Abs(left - right) <= tolerance);
}
