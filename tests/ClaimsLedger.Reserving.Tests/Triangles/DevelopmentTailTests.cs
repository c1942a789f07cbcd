using static ClaimsLedger.Reserving.Tests.Ladder;

namespace ClaimsLedger.Reserving.Tests;

public class DevelopmentTailTests
{
    // The factors are 1.8, 1.4 and 1.2, which an exponential curve fits exactly.
    private static readonly Triangle Halving = Paid("1000 1800 2520 3024 | 1000 1800 2520 | 1000 1800 | 1000");

    [Fact]
    public void A_fitted_tail_carries_the_curve_on_for_its_periods_and_is_paid_as_it_runs()
    {
        var result = Reserve("chain-ladder tail=exponential tailPeriods=2", Halving);

        Close(1.1 * 1.05, result.Parameter("tailFactor"));
        Close(1, result.Parameter("tailRSquared"));
        Close(
            [302.4, 3326.4 * 0.05],
            result.ExpectedPayments.Where(payment => payment.Origin.Label == "2001").Select(payment => payment.Amount));
        Assert.Contains("1.1550 over 2", result.Note("tail-horizon"), StringComparison.Ordinal);
    }

    [Fact]
    public void A_given_tail_applies_to_every_origin() =>
        Close([3175.2, 3175.2, 3175.2, 3175.2], Reserve("chain-ladder tail=1.05", Halving).Origins.Select(origin => origin.Ultimate));

    [Fact]
    public void The_fitting_range_leaves_out_the_other_factors()
    {
        var result = Reserve("chain-ladder tail=exponential tailPeriods=1 tailFrom=24 tailTo=36", Paid("1 100 140 168 504 | 1"));

        Close(1.05, result.Parameter("tailFactor"));
        Assert.Equal("[24,36]", result.Parameters["tailFits"]![0]!["ages"]!.ToJsonString());
    }

    [Fact]
    public void Factors_at_or_below_one_are_left_out_and_the_points_used_are_shown()
    {
        // The factors are 1.8, 1, 1.2 and 0.9, and the tail starts after the last of them.
        var result = Reserve("chain-ladder tail=exponential tailPeriods=1", Paid("1000 1800 1800 2160 1944 | 1000"));

        Close(1.05, result.Parameter("tailFactor"));
        Assert.Equal("[12,36]", result.Parameters["tailFits"]![0]!["ages"]!.ToJsonString());
        Assert.Contains("from age 24, 48", result.Note("tail-points"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("exponential")]
    [InlineData("sherman")]
    [InlineData("weibull")]
    [InlineData("power")]
    [InlineData("best")]
    public void A_fit_that_does_not_decay_is_refused(string curve)
    {
        Assert.Contains("1.2000 at age 24", Refusal($"mack tail={curve}", Paid("100 110 132 | 100")).Message, StringComparison.Ordinal);
        Assert.Equal("tail-does-not-decay", Refusal($"mack tail={curve}", Paid("100 110 121 | 100")).Code);
    }

    [Fact]
    public void One_point_is_refused_unless_the_development_has_stopped()
    {
        Assert.Equal("tail-too-few-points", Refusal("chain-ladder tail=best", Paid("100 150 | 100")).Code);

        var stopped = Reserve("chain-ladder tail=best", Paid("100 150 150 150 | 100"));
        Assert.Equal(1, stopped.Parameter("tailFactor"));
        Assert.Contains("is 1", stopped.Note("no-tail"), StringComparison.Ordinal);
    }
}
