using ClaimsLedger.Claims;
using ClaimsLedger.Testing;
using static ClaimsLedger.Reserving.Tests.Ladder;

namespace ClaimsLedger.Reserving.Tests;

/// <summary>
/// Calendars that break other reserving tools. One claim occurs on the first of each month and pays 10 on the last day
/// of that month and of the next eleven, so what is still to pay is known: 660 at any month end.
/// </summary>
public class AwkwardCalendarTests
{
    public static TheoryData<int> Months => [.. Enumerable.Range(1, 12)];

    [Theory]
    [MemberData(nameof(Months))]
    public void Any_month_can_end_the_year(int yearEnd)
    {
        var first = new YearMonth(2015, yearEnd) + 1;
        var result = ReserveOf(Steady(first, 48), (first + 47).LastDay, $"chain-ladder yearEnd={yearEnd}");

        Close([0, 0, 0, 660], result.Origins.Select(origin => origin.Reserve));
        Assert.Equal(yearEnd == 12 ? "2019" : "2018/2019", result.Origins[^1].Origin);
        Assert.Empty(result.Notes);
    }

    [Theory]
    [InlineData("grain=half")]
    [InlineData("grain=quarter")]
    [InlineData("grain=month")]
    [InlineData("developmentGrain=quarter")]
    [InlineData("grain=half developmentGrain=month")]
    public void Every_method_works_at_every_grain(string shape)
    {
        var claims = Steady(new YearMonth(2016, 1), 48);
        var triangle = (TriangleResult)TriangleAnalysis.Instance.Run(
            BookOf(claims, new(2019, 12, 31)), Basis($"mack {shape}"), TestContext.Current.CancellationToken);
        var exposure = new ExposureTable(
            [.. triangle.Origins.Select(origin => new OriginExposure(origin, 48 * 120 / triangle.Origins.Count))]);

        foreach (var method in Ladder.Methods.Where(method => method is not CompareMethod))
        {
            var basis = Basis($"{method.Name} {shape} simulations=20").With(ExposureTable.Assumption, exposure);
            var result = ReserveAnalysis.Reserve(BookOf(claims, new(2019, 12, 31)), basis, TestContext.Current.CancellationToken);
            Close(660, result.Total.Reserve);
            Close(660, result.CashFlows.Where(flow => flow.Period.StartsWith("2020", StringComparison.Ordinal)).Sum(flow => flow.Amount));
            Assert.Equal(0, result.Total.StandardError ?? 0, tolerance: 1e-3);
        }
    }

    [Fact]
    public void In_mid_year_the_ages_count_back_and_the_part_origin_is_named()
    {
        var result = ReserveOf(Steady(new YearMonth(2016, 1), 42), new(2019, 6, 30), "chain-ladder");

        // The six months still to occur are 720 more.
        Assert.Equal([6, 18, 30], result.Column("factors", "age"));
        Close(660 + 720, result.Total.Reserve);
        Assert.Matches("2019 has run for 6 of its 12 months.*'yearEnd' 6", result.Note("part-origin"));
    }

    [Fact]
    public void In_mid_month_the_rest_of_the_month_is_estimated_and_not_taken_as_over()
    {
        var triangle = Paid("100 200 240 | 100 150 | 25") with
        {
            Shape = new(Grain.Month, Grain.Month),
            Ages = [1, 2, 3],
            OriginStarts = [new(2019, 9), new(2019, 10), new(2019, 11)],
            AsOf = new(2019, 11, 15),
        };

        var result = Reserve("chain-ladder interest=0.1", triangle);

        // Half of the second origin's 100 is still to come in November, and three quarters of the third's.
        Close([2, 1.2], result.Column("factors", "factor"));
        Close([0, 90, 215], result.Origins.Select(origin => origin.Reserve));
        Assert.Equal(["2019-11", "2019-12", "2020-01"], result.CashFlows.Select(flow => flow.Period));
        Close(
            125 / Math.Pow(1.1, 0.25 / 12) + 140 / Math.Pow(1.1, 1.0 / 12) + 40 / Math.Pow(1.1, 2.0 / 12), result.Total.DiscountedReserve);
        Assert.Equal("part-month", (string?)result.Parameters["linkRatios"]![2]!["reason"]);
        Assert.Contains("2019-11-15", result.Note("part-month"), StringComparison.Ordinal);
    }

    [Fact]
    public void In_mid_month_a_year_whose_losses_show_at_once_grows_in_step_with_time()
    {
        // Each year has 100 a month. Half of June is left: the youngest lacks 50, and the one before it nothing.
        var triangle = Paid("600 1200 1200 | 600 1200 | 550") with
        {
            Ages = [6, 18, 30],
            OriginStarts = [new(2017, 1), new(2018, 1), new(2019, 1)],
            AsOf = new(2019, 6, 15),
        };

        var cells = new DevelopmentCells(triangle, fitsEarlyGrowth: true);

        Close([1200, 1200, 600], [cells[0, 2], cells[1, 1], cells[2, 0]], 1e-3);
    }

    [Fact]
    public void An_origin_and_an_age_with_no_movement_are_there_with_zeros()
    {
        ClaimHistory[] claims =
        [
            ClaimScript.History(
                "a", "2016-03-01 occurred", "2016-03-01 reported", "2016-04-01 paid amount=100", "2018-04-01 paid amount=50"),
            ClaimScript.History("b", "2018-03-01 occurred", "2018-03-01 reported", "2018-04-01 paid amount=200"),
        ];
        var result = ReserveOf(claims, new(2019, 12, 31), "mack");

        Assert.Equal(["2016", "2017", "2018", "2019"], result.Origins.Select(origin => origin.Origin));
        Close([1, 1.5, 1], result.Column("factors", "factor"));
        Close([0, 0, 100, 0], result.Origins.Select(origin => origin.Reserve));
    }

    [Fact]
    public void A_new_segment_is_fitted_over_its_own_span_and_one_that_fails_does_not_fail_the_rest()
    {
        ClaimHistory[] claims =
        [
            .. Steady(new YearMonth(2016, 1), 48, segment: "mature"),
            .. Steady(new YearMonth(2018, 1), 24, segment: "young"),
            ClaimScript.History(
                "n", "2019-03-01 occurred segment=new", "2019-03-01 reported", "2019-03-02 case-estimate-changed outstanding=75"),
            ClaimScript.History("m", "2019-03-01 occurred segment=new", "2019-03-01 reported", "2019-03-02 paid amount=5"),
        ];
        var book = BookOf(claims, new(2019, 12, 31));

        var apart = ReserveAnalysis.Instance.RunBySegment(book, Basis("chain-ladder"), TestContext.Current.CancellationToken).Segments;
        Assert.Equal([4, null, 2], apart.Select(outcome => (outcome.Result as ReserveResult)?.Origins.Count));
        Assert.Equal("no-development", apart[1].Error?.Code);

        var total = ReserveAnalysis.Reserve(book, Basis("chain-ladder"), TestContext.Current.CancellationToken);
        Close([660, 75, 660], total.SegmentTotals!.Select(segment => segment.Reserve));
        Assert.StartsWith("new: Not fitted", total.Note("at-case-estimates"), StringComparison.Ordinal);
    }

    private static Book BookOf(ClaimHistory[] claims, DateOnly asOf) => Book.Of(claims, new Selection { AsOf = asOf }, asOf);

    private static ReserveResult ReserveOf(ClaimHistory[] claims, DateOnly asOf, string settings) =>
        ReserveAnalysis.Reserve(BookOf(claims, asOf), Basis(settings));

    private static ClaimHistory[] Steady(YearMonth first, int months, string segment = "all") =>
    [
        .. Enumerable.Range(0, months).Select(n => first + n).Select(month => ClaimScript.History(
            $"{segment}-{month}",
            [
                $"{month}-01 occurred segment={segment}",
                $"{month}-01 reported",
                .. Enumerable.Range(0, 12).Select(age => $"{(month + age).LastDay.ToIso()} paid amount=10"),
            ])),
    ];
}
