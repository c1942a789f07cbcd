using static ClaimsLedger.Reserving.Tests.Ladder;

namespace ClaimsLedger.Reserving.Tests;

public class ChainLadderTests
{
    // The factors are 450/300 and 180/150.
    private static readonly Triangle Payments = Paid("100 150 180 | 200 300 | 400");

    // The factors are 550/500 and 1.
    private static readonly Triangle Estimates = Incurred("180 200 200 | 320 350 | 700");

    [Fact]
    public void Paid_is_developed_and_falls_due_by_diagonal()
    {
        var result = Reserve("chain-ladder", Payments, Estimates);

        Close([0, 60, 320], result.Origins.Select(origin => origin.Reserve));
        Assert.Equal((880m, 370m), (result.Total.Paid, result.Total.CaseOutstanding));
        Assert.Equal(["2004-12", "2005-12"], result.CashFlows.Select(flow => flow.Period));
        Close([260, 120], result.CashFlows.Select(flow => flow.Amount));
    }

    [Fact]
    public void On_incurred_the_reserve_is_over_paid_and_is_spread_on_the_paid_pattern()
    {
        var result = Reserve("chain-ladder measure=incurred", Payments, Estimates);

        // The oldest origin has paid 90% of its ultimate, so 50%, 75% and 90% are paid by the three ages.
        Close([20, 50, 370], result.Origins.Select(origin => origin.Reserve));
        Close([20 + 30 + 185, 20 + 111, 74], result.CashFlows.Select(flow => flow.Amount));
    }

    [Fact]
    public void The_only_triangle_given_is_developed_over_its_own_latest_diagonal()
    {
        var result = Reserve("chain-ladder", Estimates);

        Close(70, result.Total.Reserve);
        Assert.Equal((null, 1250m), (result.Total.Paid, result.Total.Latest));
        Assert.Equal("incurred", (string?)result.Basis["measure"]);
    }

    [Fact]
    public void Payments_are_discounted_from_the_middle_of_their_period()
    {
        Close(260 / Math.Pow(1.1, 0.5) + 120 / Math.Pow(1.1, 1.5), Reserve("chain-ladder interest=0.1", Payments).Total.DiscountedReserve);
        Close(
            260 / Math.Pow(1.02, 0.5) + 120 / Math.Pow(1.03, 1.5),
            Reserve("chain-ladder yieldCurve=0.02,0.04", Payments).Total.DiscountedReserve);
    }

    [Fact]
    public void A_measure_that_was_not_given_or_has_no_ultimate_is_refused()
    {
        Assert.Equal("missing-triangle", Refusal("chain-ladder measure=incurred", Payments).Code);
        Assert.Contains("no ultimate", Refusal("chain-ladder measure=outstanding", Payments, Estimates).Message, StringComparison.Ordinal);
    }
}
