using ClaimsLedger.Claims;
using ClaimsLedger.Testing;
using static ClaimsLedger.Reserving.Tests.Ledgers;

namespace ClaimsLedger.Reserving.Tests;

public sealed class MultiStatePropertyTests
{
    private static readonly IReadOnlyList<ClaimHistory> Simulated =
        ClaimFold.FoldAll(new PortfolioSimulator { Inflation = 0.04 }.Claims(3_000));

    public static TheoryData<string> Bases { get; } =
    [
        "",
        "amountModel=fixed horizon=9 yieldCurve=0.01,0.03 grain=month",
        "durationBands=1,6 kernel=gaussian bandwidthRule=cross-validated futureInflation=0.1",
        "estimateBands=500 paidBands=0,300 kernel=moving-average bandwidth=0 estimationWindow=3 interest=0.05",
    ];

    [Theory]
    [MemberData(nameof(Bases))]
    public void Order_repeats_and_later_events_change_nothing_however_untidy_or_thin_the_claims(string settings)
    {
        for (var seed = 0; seed < 24; seed++)
        {
            var events = UntidyClaims.Events(seed, claims: 1 + seed * seed / 2);
            var asOf = UntidyClaims.FirstDay.AddDays(100 + 137 * seed % 1_100);
            string Json(IEnumerable<ClaimEvent> given) => ResultJson.Serialize(Reserve(BookOf(ClaimFold.FoldAll(given), asOf), settings));

            var expected = Json(events);

            Assert.DoesNotContain("at-case-estimates", expected);
            Assert.Equal(expected, Json(UntidyClaims.ShuffledWithRepeats(UntidyClaims.CutAt(events, asOf), seed)));
        }
    }

    [Theory]
    [InlineData("2021-12-31", false)]
    [InlineData("2023-05-17", false)]
    [InlineData("2023-05-17", true)]
    public void Sums_that_a_ledger_kept_to_the_end_give_what_the_claims_give_at_any_date(string date, bool pooled)
    {
        var asOf = ClaimScript.Day(date);
        var fromClaims = BookOf(Simulated, asOf);
        var fromSums = fromClaims with
        {
            Segments =
            [
                .. fromClaims.Segments.Cast<Portfolio>().Select(portfolio =>
                {
                    var sums = new StateSums(StateSpace.Default);
                    foreach (var claim in Simulated.Reverse().Where(claim => claim.Segment == portfolio.Segment))
                    {
                        sums.Add(claim);
                        sums.Rewind(claim, asOf);
                    }

                    return new Portfolio(portfolio.Segment, null, asOf, claims: null, portfolio.Movements, sums);
                }),
            ],
        };

        Assert.Equal(
            ResultJson.Serialize(Reserve(fromClaims, $"pooled={pooled}")), ResultJson.Serialize(Reserve(fromSums, $"pooled={pooled}")));
    }

    [Theory]
    [InlineData("2022-12-31", "")]
    [InlineData("2022-12-09", "")]
    [InlineData("2022-12-09", "amountModel=fixed horizon=24")]
    [InlineData("2022-12-31", "stateAttribute=litigated durationBands=6")]
    public void The_claims_the_origins_and_the_cash_flows_each_add_up_to_the_reserve(string date, string settings)
    {
        var book = BookOf(Simulated.Where(claim => claim.Segment == "liability").Take(100), ClaimScript.Day(date));
        var portfolio = (Portfolio)book.Pooled();
        var (result, model) = (Reserve(book, settings), MultiStateModel.Fit(portfolio, BasisOf(settings)));

        var claims = portfolio.Claims.Select(claim => model.Explain(claim)!).ToList();

        Ladder.Close(claims.Sum(claim => claim.Reserve), result.Total.Rbns, 1e-8);
        Ladder.Close(result.Total.Reserve, result.CashFlows.Sum(flow => flow.Amount));
        Assert.All(
            result.Origins,
            o => Ladder.Close(o.Reserve, result.ExpectedPayments.Where(p => p.Origin.Label == o.Origin).Sum(p => p.Amount)));
        Assert.All(claims, claim => Ladder.Close(
            [claim.Reserve, claim.Reserve, 1],
            [claim.CashFlows.Sum(flow => flow.Amount), claim.NextMonth.Sum(o => o.Payment + o.Reserve),
                claim.NextMonth.Sum(o => o.Probability)]));
    }

    [Theory]
    [InlineData(0.001)]
    [InlineData(20_000)]
    public void The_unit_of_money_does_not_matter(double unit)
    {
        var asOf = new DateOnly(2024, 12, 31);
        var scaled = Simulated.Select(claim => claim with
        {
            States = [.. claim.States.Select(
                state => state with { Paid = state.Paid * (decimal)unit, Outstanding = state.Outstanding * (decimal)unit })],
        });

        var (expected, actual) = (Reserve(BookOf(Simulated, asOf)).Total, Reserve(BookOf(scaled, asOf)).Total);

        Ladder.Close(
            [expected.Reserve, expected.StandardError!.Value, expected.Quantiles!["0.995"]],
            [actual.Reserve / unit, actual.StandardError / unit, actual.Quantiles!["0.995"] / unit],
            1e-3);
    }

    [Theory]
    [MemberData(nameof(Bases))]
    public void The_basis_of_a_result_reproduces_it(string settings)
    {
        var book = BookOf(Simulated.Take(400), new DateOnly(2024, 12, 31));
        var result = Reserve(book, settings);

        var again = ReserveAnalysis.Reserve(book, Basis.Of(result.Basis), TestContext.Current.CancellationToken);

        Assert.Equal(ResultJson.Serialize(result), ResultJson.Serialize(again));
    }
}
