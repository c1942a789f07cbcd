using ClaimsLedger.Claims;
using ClaimsLedger.Testing;
using MathNet.Numerics.Distributions;
using static ClaimsLedger.Reserving.Tests.Ladder;
using static ClaimsLedger.Reserving.Tests.MonthEnd;

namespace ClaimsLedger.Reserving.Tests;

public class BacktestTests
{
    private const string Square = "100 150 165 170 | 200 320 340 352 | 120 170 190 199 | 150 240 260 268";

    // A pays 7 beyond the last age of March's triangle. D's loss is in March, but it is reported in April. E's loss is later.
    private static readonly ClaimEvent[] Claims =
    [
        .. Paying("A", "2020-01", 100, 50, 15, 7), .. Paying("B", "2020-02", 200, 100, 40), .. Paying("C", "2020-03", 100, 60, 10),
        .. ClaimScript.Events("D", "2020-03-30 occurred", "2020-04-02 reported", "2020-05-01 paid amount=5"),
        .. Paying("E", "2020-04", 999),
    ];

    [Fact]
    public void A_square_is_valued_on_its_upper_triangle()
    {
        var result = OnTriangle(Paid("100 150 165 | 200 300 340 | 100 160 170"), "methods=chain-ladder");

        var score = Assert.Single(result.Methods);
        Close([30 + 65, -15, -15 / 110.0], [score.Forecast, score.Error, score.RelativeError]);
        Assert.Equal((40 + 70, new DateOnly(2003, 12, 31), true), (score.Actual, result.AsOf, result.Conclusive));
    }

    [Fact]
    public void A_triangle_without_dates_is_held_back_by_diagonals()
    {
        var triangle = Paid("100 150 165 170 | 200 300 340 | 100 160 | 90") with { AsOf = null, OriginStarts = null };

        var result = OnTriangle(triangle, "methods=chain-ladder");

        Close(30 + 50, result.Methods[0].Forecast);
        Assert.Equal((40 + 60, 5, 1), (result.Methods[0].Actual, result.Valuations[0].PaidInUntestedCells, result.Valuations[0].Diagonals));
    }

    [Fact]
    public void The_percentile_of_a_whole_run_off_is_that_of_the_reserve()
    {
        var mack = Reserve("mack", Paid("100 150 165 170 | 200 320 340 | 120 170 | 150")).Total;
        var shape = Math.Pow(mack.Reserve / mack.StandardError!.Value, 2);

        var result = OnTriangle(Paid(Square), "methods=mack");

        Close(Gamma.CDF(shape, shape / mack.Reserve, 12 + 29 + 118), result.Methods[0].Percentile);
        Assert.DoesNotContain("scaled-percentile", result.Codes());
    }

    [Fact]
    public void The_percentile_of_a_part_is_marked_as_approximate()
    {
        var result = OnTriangle(Paid(Square), "methods=mack ahead=12");

        Assert.Equal(12 + 20 + 90, result.Methods[0].Actual);
        Assert.True(result.Methods[0] is { Error: < 0, Percentile: > 0.5 and < 1 });
        Assert.Contains("scaled-percentile", result.Codes());
    }

    [Fact]
    public void A_method_with_a_tail_is_tested_on_the_cells_of_one_without()
    {
        var result = OnClaims(Claims, "2020-03", "grain=month methods=chain-ladder,multi-state");

        Assert.Equal([40 + 70 + 5, 40 + 70 + 5], result.Methods.Select(score => score.Actual));
        Close(30 + 65, result.Methods.Single(score => score.Method == "chain-ladder").Forecast);
        Assert.Equal(7, result.Valuations[0].PaidInUntestedCells);
    }

    [Fact]
    public void Where_every_method_has_a_tail_its_cells_are_tested_too()
    {
        var result = OnClaims(Claims, "2020-03", "grain=month methods=chain-ladder tail=1.1", until: "2040-12-31");

        Assert.Equal((7 + 40 + 70 + 5, 0), (result.Methods[0].Actual, result.Valuations[0].PaidInUntestedCells));
        Close(30 + 65 + 0.1 * (165 + 330 + 165), result.Methods[0].Forecast);
    }

    [Fact]
    public void Errors_at_several_dates_do_not_cancel()
    {
        var result = OnTriangle(Paid(Square), "methods=chain-ladder holdBack=3,5 ahead=12");

        // At 2002 the one factor is 1.5. At 2004 the three are 640/420, 505/470 and 170/165.
        double[] errors = [100 - 120, 340 * 5 / 165.0 + 170 * 35 / 470.0 + 150 * 220 / 420.0 - 122];
        Close(errors, result.Valuations.Select(valuation => valuation.Methods[0].Error));
        Close([errors.Sum(), errors.Sum(Math.Abs)], [result.Methods[0].Error, result.Methods[0].AbsoluteError]);
    }

    [Fact]
    public void Methods_are_ranked_by_absolute_error_and_may_tie()
    {
        var ranked = MethodScore.Ranked([new("far", 130, 100, 30), new("near", 90, 100, 10), new("alike", 90, 100, 10 + 1e-12)]);

        Assert.Equal([("near", 1), ("alike", 1), ("far", 3)], ranked.Select(score => (score.Method, score.Rank)));
    }

    [Theory]
    [MemberData(nameof(EveryMethod), MemberType = typeof(MonthEnd))]
    public void No_method_has_hindsight(string settings)
    {
        var date = new DateOnly(2021, 12, 31);
        var cut = ReserveAnalysis.Reserve(Book(UntidyClaims.CutAt(Simulated, date), new() { AsOf = date }), Basis(settings), Cancellation);

        var result = OnClaims(Simulated, "2021-12-31", settings);

        Close(cut.Total.Reserve, Assert.Single(result.Methods).Reserve);
        var losses = Simulated.OfType<Occurred>().Where(e => e.Date <= date).Select(e => e.ClaimId).ToHashSet();
        var paid =
            Simulated.Where(e => e.Date > date && losses.Contains(e.ClaimId)).Sum(e => (e as Paid)?.Amount ?? (e as Settled)?.Amount ?? 0);
        Assert.Equal(paid, result.Methods[0].Actual + result.Valuations[0].PaidInUntestedCells);
    }

    [Fact]
    public void Says_where_too_little_has_run_off_and_which_methods_do_not_apply()
    {
        var result = OnClaims(Simulated, "2021-12,2022-12", "methods=mack,cape-cod", until: "2023-01-31");

        Assert.Equal([true, false], result.Valuations.Select(valuation => valuation.Conclusive));
        Assert.Contains("at 2022-12-31:", result.Note("too-little-run-off"));
        Assert.Contains("part-period", result.Codes());
        Assert.Equal(("cape-cod", "missing-exposure"), (result.Skipped[0].Method, result.Skipped[0].Code));
    }

    [Fact]
    public void In_mid_year_no_forecast_for_later_losses_is_tested()
    {
        var moved = OnClaims(Simulated, "2022-06-30", "methods=chain-ladder");
        var kept = OnClaims(Simulated, "2022-06-30", "methods=chain-ladder yearEnd=12");

        Assert.Contains("2021/2022", moved.Valuations[0].Methods[0].Origins!.Select(origin => origin.Origin));
        Assert.Equal(["2019", "2020", "2021"], kept.Valuations[0].Methods[0].Origins!.Select(origin => origin.Origin).Order());
    }

    [Theory]
    [InlineData("2020-05-31", "grain=month", "nothing after 2020-05-31")]
    [InlineData("2020-03-15", "grain=month", "month ends")]
    [InlineData("2019-03-31", "grain=month", "Nothing was known")]
    [InlineData("March", "grain=month", "'asOf' is 'March'")]
    [InlineData("2020-03", "holdBack=1", "not both")]
    [InlineData("2020-03", "methods=chain", "There is no method 'chain'")]
    [InlineData("2020-03", "methods=multi-state:incurred", "is no method")]
    [InlineData("2020-03", "grain=month tail=long", "'tail'")]
    [InlineData("2020-03", "grain=month methods=cape-cod", "exposure")]
    public void Refuses(string asOf, string settings, string words) =>
        Assert.Contains(words, Assert.Throws<RefusalException>(() => OnClaims(Claims, asOf, settings)).Message);

    private static BacktestResult OnTriangle(Triangle triangle, string settings) =>
        (BacktestResult)new BacktestAnalysis(Selection.All, []).Run(new GivenTriangles(triangle).ToBook(), Basis(settings), Cancellation);

    private static BacktestResult OnClaims(IEnumerable<ClaimEvent> events, string asOf, string settings, string? until = null)
    {
        var analysis = BacktestAnalysis.Parse(Selection.All, [asOf], until);
        return (BacktestResult)analysis.Run(Book(events, analysis.Reads), Basis(settings), Cancellation);
    }
}
