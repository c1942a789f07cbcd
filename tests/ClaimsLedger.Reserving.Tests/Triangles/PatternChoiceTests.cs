using static ClaimsLedger.Reserving.Tests.Ladder;

namespace ClaimsLedger.Reserving.Tests;

/// <summary>Windows, benchmarks and levels, against sums that can be done by hand.</summary>
public class PatternChoiceTests
{
    private const string Premium = """exposure={"2001":1000,"2002":1000,"2003":1000}""";

    // The first link ratios are 2, 1.1, 1.5, 1.3, 3 and 1.2.
    private static readonly Triangle Varied = Paid("100 200 220 | 100 110 132 | 100 150 195 | 100 130 182 | 100 300 450 | 100 120 | 100");

    private static readonly Triangle Small = Paid("100 200 250 | 200 400 | 300");

    [Theory]
    [InlineData("lastPeriods=12=2", 2.1, 1179.0 / 890)]
    [InlineData("lastPeriods=1,12=3", 5.5 / 3, 1.5)]
    [InlineData("dropHighest=2 dropLow=true", 4.0 / 3, 327.0 / 260)]
    [InlineData("dropHighest=9 dropLowest=9", 1.4, 1.3)]
    [InlineData("lastPeriods=1 exclude=2006@12,2005@12", 1.3, 1.5)]
    public void Ratios_are_chosen_by_age_and_by_rank(string settings, double first, double second) =>
        Close([first, second], Reserve($"chain-ladder {settings}", Varied).Column("factors", "factor"));

    [Fact]
    public void A_close_of_the_first_release_keeps_the_rules_that_it_was_made_by()
    {
        var basis = Basis("chain-ladder lastPeriods=1 exclude=2002@12 factors=36=1.1");

        Assert.Contains("age 12", Reserve(basis, Small).Note("window-widened"));
        Close((250 + 500 + 750) * 1.1, Reserve(basis.ClosedBy("0.2.0"), Small).Total.Ultimate);
        Close(250 + 500 + 375, Reserve(basis.ClosedBy("0.1.0"), Small).Total.Ultimate);
    }

    [Fact]
    public void Factors_past_the_last_age_are_paid_in_their_own_periods_before_the_tail()
    {
        var result = Reserve("chain-ladder factors=36=1.1,60=1.2 tail=1.5", Paid("100 100 100 | 0 0 | 0"));

        Assert.Equal(["2004-12", "2006-12", "2007-12"], result.CashFlows.Select(flow => flow.Period));
        Close([10, 22, 66], result.CashFlows.Select(flow => flow.Amount));
    }

    [Fact]
    public void A_benchmark_that_is_a_Weibull_curve_is_interpolated_to_that_curve()
    {
        static double Developed(int age) => 1 - Math.Exp(-Math.Pow(age / 30.0, 1.4));
        var pattern = new BenchmarkPattern([(18, 1 / Developed(18)), (30, 1 / Developed(30)), (90, 1 / Developed(90))]);

        var result = Reserve(Basis("chain-ladder").With(BenchmarkPattern.Assumption, pattern), Small);

        Close([250 / Developed(36), 400 / Developed(24), 300 / Developed(12)], result.Origins.Select(origin => origin.Ultimate));
        Close(0.9 + 0.2 / 4, new BenchmarkPattern([(12, 1 / 0.9), (24, 1 / 1.1)]).DevelopedBy(15));
    }

    [Fact]
    public void A_groups_pattern_is_applied_to_each_of_its_segments()
    {
        var book = new GivenTriangles(Small).ToBook() with
        {
            Segments = [new GivenTriangles("large", [Small]), new GivenTriangles("thin", [Paid("0 100 110 | 100 100 | 10")])],
        };
        var basis = Basis("chain-ladder groupPattern=true tail=1.1");

        var total = ReserveAnalysis.Reserve(book, basis, TestContext.Current.CancellationToken);
        var thin =
            (ReserveResult)ReserveAnalysis.Instance.RunBySegment(book, basis, TestContext.Current.CancellationToken).Segments[1].Result!;

        // The group's factors are 800 / 400 and 360 / 300.
        Close([110 * 1.1, 100 * 1.2 * 1.1, 10 * 2 * 1.2 * 1.1], thin.Origins.Select(origin => origin.Ultimate));
        Close(Reserve("chain-ladder tail=1.1", Paid("100 300 360 | 300 500 | 310")).Total.Reserve, total.Total.Reserve);
        Assert.Equal(
            total.Total.Reserve,
            ReserveAnalysis.Reserve(book, Reserving.Basis.Of(total.Basis), TestContext.Current.CancellationToken).Total.Reserve);
    }

    // A change on 1 July reaches an eighth of that year's earned premium, and seven eighths of the next one's.
    [Theory]
    [InlineData("rateChanges=2001-07=0.1", 1.0125, 1.0875)]
    [InlineData("rateChanges=2001-07=0.1 policyMonths=6", 1.025, 1.1)]
    [InlineData("rateChanges=2001-07=0.1 onLevel=whole-years", 1.05, 1.1)]
    [InlineData("rateChanges=2002=0.1", 1, 1.05)]
    public void Premium_is_brought_to_the_latest_rates(string settings, double first, double second)
    {
        foreach (var method in (string[])["expected-loss", "bornhuetter-ferguson"])
        {
            var result = Reserve($"{method} lossRatio=0.5 {Premium} {settings}", Small);
            Close([550 / first, 550 / second, 500], result.Column("expectedLosses", "expectedUltimate"));
        }
    }

    [Fact]
    public void A_loss_ratio_is_at_the_youngest_origins_costs() => Close(
        [500 / 1.21, 500 / 1.1, 500],
        Reserve($"expected-loss lossRatio=0.5 {Premium} lossTrend=0.1", Small).Origins.Select(origin => origin.Ultimate));

    [Fact]
    public void A_slip_of_scale_is_questioned()
    {
        Assert.Contains("70% is 0.7", Reserve($"bornhuetter-ferguson lossRatio=70 {Premium}", Small).Note("doubtful-loss-ratio"));
        Assert.Contains("'tail' 1.05", Reserve("mack tail=0.05", Small).Note("doubtful-tail"));
        Assert.Empty(Reserve($"bornhuetter-ferguson lossRatio=0.7 tail=0.98 {Premium}", Small).Notes);
    }

    [Fact]
    public void A_link_ratio_that_drives_the_result_is_named_with_its_effect()
    {
        var triangle = Paid("10 20 200 | 20 40 44 | 100 200 | 150");

        var note = Reserve("mack", triangle).Note("influential-link");

        // Without it the last factor is 1.1, on 200 and 300.
        Assert.Contains("origin 2001 at age 24 goes from 20 to 200. Without it the ultimate is 794", note);
        Assert.DoesNotContain(Reserve("mack exclude=2001@24", triangle).Notes, other => other.Code == "influential-link");
    }

    [Fact]
    public void A_real_company_on_which_Mack_is_over_four_times_the_outcome_has_that_note()
    {
        var company = Meyers.Read("comauto", [38466]).Single();

        var result = company.Reserve("mack measure=incurred", premium: false);

        Assert.True(result.Total.Ultimate > 4 * company.Outcome);
        Assert.Contains("at age 36 goes from 25 to 76", result.Note("influential-link"));
    }

    [Theory]
    [InlineData("measure=paid", 400 * 1.25, 300 * 2)]
    [InlineData("measure=incurred", 500 * 1.1, 400 * 1.5)]
    public void A_completed_triangle_has_the_methods_future_cells(string measure, double second, double third)
    {
        var book = new GivenTriangles(Small, Incurred("100 200 220 | 366.6666666667 500 | 400")).ToBook();

        var result = (TriangleResult)TriangleAnalysis.Instance.Run(
            book, Basis($"chain-ladder completed=true tail=1.1 {measure}"), TestContext.Current.CancellationToken);

        Close([second, third], [(double)result.Values[1][2]!, (double)result.Values[2][1]!]);
        Close(result.Values.Select(row => 1.1 * (double)row[2]!), result.Ultimates!);
        Assert.Equal([3, 2, 1], result.KnownCells!);
        Assert.DoesNotContain(result.Notes, note => note.Code == "unused-assumption");
    }

    [Fact]
    public void Each_origin_has_its_cash_flows_if_they_are_asked_for()
    {
        var result = Reserve("chain-ladder cashFlowsByOrigin=true", Small);

        Assert.Equal([new("2004-12", 300), new("2005-12", 150)], result.Origins[2].CashFlows!);
        Assert.Equal(["2004-12", 0.0, 100.0, 300.0, 400.0], result.Exhibits().Last().Rows[0]);
        Assert.Null(Reserve("chain-ladder", Small).Origins[2].CashFlows);
    }
}
