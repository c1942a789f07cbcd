using ClaimsLedger.Claims;
using ClaimsLedger.Testing;
using static ClaimsLedger.Reserving.Tests.Ladder;

namespace ClaimsLedger.Reserving.Tests;

/// <summary>On claims that all develop alike, so that the right answer is known to the cent, but for the weak priors.</summary>
public class DynamicTests
{
    private const double PriorsPull = 0.03;

    [Fact]
    public void Cash_flows_are_the_payments_and_not_the_changes_in_incurred()
    {
        var result = Value("");

        // Twenty claims of 2010 have 300 to pay, and twenty of 2009 have 200 of it left.
        Close([20 * 100 + 20 * 200, 20 * 200], result.CashFlows.Take(2).Select(flow => (double?)flow.Amount), PriorsPull);
        Close(20 * 300 + 20 * 200, result.Total.Reserve, PriorsPull);
        Assert.Equal((20 * 100 + 20 * 200, 0), (result.Total.CaseOutstanding, result.Total.Ibnr));
    }

    [Theory]
    [InlineData("retention=150", 150 + 50)]
    [InlineData("retention=150 limit=100", 200 + 100)]
    [InlineData("retention=50", 50 + 0)]
    public void Net_figures_keep_each_claims_retention_and_what_is_over_the_limit(string cover, double perPair)
    {
        var (gross, net) = (Value($" {cover}"), Value($" {cover} net=true"));

        Close(20 * perPair, net.Total.Reserve, PriorsPull);
        Close(net.Total.Reserve, (double)gross.Parameters["net"]!["reserve"]!);
        Close(net.Total.Reserve, net.CashFlows.Sum(flow => flow.Amount));
        Close(10 * 20 * (perPair == 50 ? 50 : perPair == 200 ? 150 : 200), net.Total.Ultimate, 0.01);
    }

    [Fact]
    public void Closed_claims_are_recovered_on_after_the_rest_that_others_had()
    {
        var claims = Each(year => [$"{year}-04-01 settled amount=100", $"{year + 2}-04-01 paid amount=-40"]);

        var result = Value("", claims);

        Close([0, -800, -800], result.Origins.TakeLast(3).Select(origin => (double?)origin.Reserve), PriorsPull);
    }

    [Fact]
    public void Claims_develop_past_the_oldest_age_only_if_the_basis_says_so()
    {
        var annuities = Each(year => [.. Enumerable.Range(year, 12).Select(y => $"{y}-06-01 paid amount=10")]);

        var (without, with) = (Value("", annuities), Value(" developBeyond=2", annuities));

        Close(20 * 10 * 45, without.Total.Reserve, 0.001);
        Close(20 * 10 * (45 + 2 * 10), with.Total.Reserve, 0.001);
        Assert.StartsWith("20 of the 20 oldest claims", without.Note("no-tail"));
    }

    [Fact]
    public void A_short_history_is_followed_in_shorter_periods()
    {
        var result = Value("", Alike(), asOf: "2002-12-31");

        Assert.Equal("quarter", (string?)result.Parameters["period"]);
        Assert.Contains("by the quarter", result.Note("shorter-period"));
    }

    [Theory]
    [InlineData(" covariates=colour", "2010-12-31", "unknown-attribute", "colour")]
    [InlineData(" limit=5", "2010-12-31", "invalid-assumption", "'retention'")]
    [InlineData("", "2001-03-31", "too-little-history", "open at the start of a month")]
    public void What_is_lacking_is_named(string settings, string asOf, string code, string cause)
    {
        var refusal = Assert.Throws<RefusalException>(() => Value(settings, Alike(), asOf));

        Assert.Equal(code, refusal.Code);
        Assert.Contains(cause, refusal.Message);
    }

    [Fact]
    public void Shares_that_are_whole_but_for_rounding_need_no_regression()
    {
        var cells = new DesignBuilder<int>([0]).Build();

        var paid = new ClaimRegression("the share paid", GlmFamily.Binomial, cells, [new(0, 0, Math.BitDecrement(1), 3)], penalty: 0.25);

        Close(1, paid.Estimate[0]);
        Assert.Empty(paid.Coefficients);
    }

    [Fact]
    public void Triangles_are_not_enough() => Assert.Equal("needs-claims", Refusal("dynamic", Paid("1 2 | 1")).Code);

    private static List<ClaimHistory> Alike() => Each(year =>
    [
        $"{year}-03-01 case-estimate-changed outstanding=100",
        $"{year + 1}-03-01 paid amount=100",
        $"{year + 1}-04-01 case-estimate-changed outstanding=200",
        $"{year + 2}-03-01 settled amount=200",
    ]);

    private static List<ClaimHistory> Each(Func<int, string[]> script) =>
    [
        .. from year in Enumerable.Range(2001, 10)
           from copy in Enumerable.Range(0, 20)
           select ClaimScript.History($"{year}-{copy}", [$"{year}-02-01 occurred", $"{year}-03-01 reported", .. script(year)]),
    ];

    private static ReserveResult Value(string settings, List<ClaimHistory>? claims = null, string asOf = "2010-12-31") =>
        ReserveAnalysis.Reserve(
            Book.Of(claims ?? Alike(), new Selection { AsOf = ClaimScript.Day(asOf) }, ClaimScript.Day(asOf)),
            Basis("dynamic simulations=100" + settings),
            TestContext.Current.CancellationToken);
}
