using ClaimsLedger.Claims;
using static ClaimsLedger.Reserving.Tests.Ledgers;

namespace ClaimsLedger.Reserving.Tests;

/// <summary>From claims to the reserve, on rules whose reserve can be worked out by hand.</summary>
public sealed class KnownReserveTests
{
    private static readonly DateOnly End = (First + 59).LastDay;

    // A hundred claims a month, with estimates of 1,000. Each settles three months after its report, for 1,500.
    private static readonly ClaimHistory[] Clockwork =
        [.. Enumerable.Range(0, 6_000)
            .Select(i => Claim(i, First + i / 100, 1_000, (age, state) => age == 2 ? state.Settled(1_500) : state))];

    [Fact]
    public void Claims_that_run_like_clockwork_have_an_exact_reserve_and_no_error()
    {
        var result = Reserve(BookOf(Clockwork, End));

        Ladder.Close(450_000, result.Total.Reserve, 1e-6);
        Ladder.Close(150_000, result.Parameter("caseEstimateError"), 1e-6);
        Assert.Equal(0, Assert.NotNull(result.Total.ProcessError), 0.1);
        Assert.Equal(["2020-01", "2020-02", "2020-03"], result.CashFlows.Select(flow => flow.Period));
        Ladder.Close([150_000, 150_000, 150_000], result.CashFlows.Select(flow => (double?)flow.Amount), 1e-6);
    }

    [Fact]
    public void In_mid_month_the_balances_are_exact_and_the_first_step_is_prorated()
    {
        // September's claims fall due in December, and these have not yet been paid on its 10th: 21 of its 31 days are to come.
        var claims = Enumerable.Range(0, 6_000).Select(i => Claim(
            i, First + i / 100, 1_000, (age, state) => age == (i / 100 == 56 ? 3 : 2) ? state.Settled(1_500) : state));

        var result = Reserve(BookOf(claims, new DateOnly(2019, 12, 10)), Plain);

        Assert.Equal((400_000m, "2019-12"), (result.Total.CaseOutstanding, result.CashFlows[0].Period));
        Ladder.Close(150_000 * 21 / 31.0, result.CashFlows[0].Amount, 1e-6);
    }

    [Theory]
    [InlineData("interest=0.1", 0.1)]
    [InlineData("yieldCurve=0.04,0.2", 0.04)]
    public void Payments_are_discounted_from_the_middle_of_their_month(string settings, double rate)
    {
        var result = Reserve(BookOf(Clockwork, End), settings);

        Ladder.Close(
            new[] { 0.5, 1.5, 2.5 }.Sum(months => 150_000 * Math.Pow(1 + rate, -months / 12)), result.Total.DiscountedReserve, 1e-6);
    }

    [Fact]
    public void At_the_horizon_a_claim_stands_at_its_estimate() =>
        Ladder.Close(300_000, Reserve(BookOf(Clockwork, End), "horizon=2").Total.Reserve, 1e-6);

    [Fact]
    public void Only_the_excess_of_future_over_past_inflation_moves_a_reserve_on_estimates()
    {
        var book = BookOf(Clockwork, End);

        Ladder.Close(450_000, Reserve(book, "pastInflation=0.05").Total.Reserve, 1e-6);
        Ladder.Close(
            new[] { 1, 2, 3 }.Sum(months => 150_000 * Math.Pow(1.26 / 1.05, months / 12.0)),
            Reserve(book, "pastInflation=0.05 futureInflation=0.26").Total.Reserve,
            1e-6);
    }

    [Theory]
    [InlineData(0, "")]
    [InlineData(700, "amountModel=fixed")]
    public void Fixed_amounts_give_the_three_moments_of_a_two_point_cost(int estimate, string settings)
    {
        // A claim costs 100, or one time in ten 1,100: a mean of 200, a variance of 90,000 and a third moment of 72 million.
        var random = new Random(1);
        var book = BookOf(
            Enumerable.Range(0, 40_000).Select(i => Claim(
                i, First + i % 60, estimate, (_, state) =>
                    random.NextDouble() < 0.2 ? state.Settled(random.Next(10) == 0 ? 1_100 : 100) : state)),
            End);

        var result = Reserve(book, $"{Plain} {settings}");

        // At age t, 59 - t report months have been seen, and t + 1 are still to come: each settlement there has that leverage.
        var leverage = Enumerable.Range(0, 40)
            .Sum(t => 40_000 / 60.0 * (59 - t) * 0.2 * Math.Pow(0.8, t) * Math.Pow((t + 1.0) / (59 - t), 2));
        var open = book.OpenClaims();
        Ladder.Close(200.0 * open, result.Total.Reserve, 0.025);
        Ladder.Close(Math.Sqrt(90_000.0 * open), result.Total.ProcessError, 0.03);
        Ladder.Close(72e6 * open, result.Distribution!.ThirdMoment, 0.06);
        Ladder.Close(Math.Sqrt(90_000 * leverage), result.Total.ParameterError, 0.05);
        Ladder.Close(result.Total.Quantiles!["0.75"] - result.Total.Reserve, (double)result.Parameters["riskMargin"]!["amount"]!);
    }

    [Fact]
    public void An_estimate_that_grows_and_is_paid_in_parts_has_the_value_of_a_geometric_series()
    {
        // Each month: 10% settle at 1.2 times the estimate, 20% pay a quarter of it, and 10% raise it by half.
        // So v = (0.12 + 0.05) / (1 - 0.15 - 0.15 - 0.6) = 1.7, whatever the state.
        var random = new Random(2);
        var book = BookOf(
            Enumerable.Range(0, 40_000).Select(i => Claim(i, First + i % 60, random.Next(500, 1_500), (_, state) => random.Next(10) switch
            {
                0 => state.Settled(1.2 * (double)state.Outstanding),
                1 or 2 => state with
                {
                    Paid = state.Paid + decimal.Round(state.Outstanding / 4, 2),
                    Outstanding = decimal.Round(
                    state.Outstanding * 0.75m, 2)
                },
                3 => state with { Outstanding = decimal.Round(state.Outstanding * 1.5m, 2) },
                _ => state,
            })),
            End);

        var total = Reserve(book).Total;

        Ladder.Close(1.7 * (double)total.CaseOutstanding!, total.Reserve, 0.03);
    }

    [Fact]
    public void The_discounted_error_is_that_of_a_lump_sum_at_a_random_time()
    {
        // 1,000 at a hazard of 20% a month has no error until it is discounted.
        var random = new Random(3);
        var book = BookOf(
            Enumerable.Range(0, 30_000)
                .Select(i => Claim(i, First + i % 60, 1_000, (_, s) => random.NextDouble() < 0.2 ? s.Settled(1_000) : s)), End);
        var v = Math.Pow(1.2, -1 / 12.0);
        double Raw(int power) => Math.Pow(1_000 * Math.Sqrt(v), power) * 0.2 / (1 - 0.8 * Math.Pow(v, power));

        var discounted = Reserve(book, $"{Plain} interest=0.2").Parameters["discounted"]!;

        Ladder.Close(book.OpenClaims() * Raw(1), (double)discounted["mean"]!, 0.005);
        Ladder.Close(Math.Sqrt(book.OpenClaims() * (Raw(2) - Raw(1) * Raw(1))), (double)discounted["standardError"]!, 0.05);
    }
}
