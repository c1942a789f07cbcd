using static ClaimsLedger.Reserving.Tests.Ladder;

namespace ClaimsLedger.Reserving.Tests;

/// <summary>Cells that break other reserving tools.</summary>
public class AwkwardCellTests
{
    public static TheoryData<string> Methods => [.. Ladder.Methods.Select(method => method.Name)];

    [Fact]
    public void Zero_missing_and_future_stay_apart_through_arithmetic()
    {
        var triangle = Paid("0 _ 5 | 0 0 | 3");

        Assert.Equal([[0, null, null], [0, 0], [3]], triangle.Increments());
        Assert.Equal([[0, null, 10], [0, 0], [6]], TriangleArithmetic.Sum([triangle, triangle]).Values);
        Assert.Contains(
            "[[0,null,5],[0,0],[3]]",
            ResultJson.Serialize(
                TriangleAnalysis.Instance.Run(
                    new GivenTriangles(triangle).ToBook(), Reserving.Basis.Default, TestContext.Current.CancellationToken)),
            StringComparison.Ordinal);
    }

    [Fact]
    public void An_early_zero_is_in_the_volume_factor_but_not_in_sigma()
    {
        var triangle = Paid("0 100 | 100 200 | 100 300 | 100");
        var result = Reserve("mack", triangle);

        // The ratios 2 and 3 lie around the factor 600/200.
        Close([3], result.Column("factors", "factor"));
        Close([10], result.Column("sigmas", "sigma"));
        Assert.Contains("origin 2001 at age 12", result.Note("zero-cell"), StringComparison.Ordinal);
        Close([2.5], Reserve("mack average=simple", triangle).Column("factors", "factor"));
    }

    [Fact]
    public void A_factor_from_nothing_is_refused_only_if_an_origin_needs_it()
    {
        Assert.Contains(
            "Origin 2003 needs the paid factor from age 12", Refusal("mack", Paid("0 10 20 | 0 10 | 5")).Message, StringComparison.Ordinal);
        Close(10, Reserve("mack", Paid("0 10 20 | 0 10 | 0")).Total.Reserve);
    }

    [Fact]
    public void Young_origins_at_zero_keep_the_valuation_date_and_are_left_to_a_method_that_can_develop_them()
    {
        var triangle = Paid("50 80 100 | 0 0 | 0");
        var result = Reserve("chain-ladder", triangle);

        Assert.Equal((new DateOnly(2003, 12, 31), 0), (result.AsOf, result.Total.Reserve));
        Assert.Matches("cannot develop a zero.*2002, 2003.*bornhuetter-ferguson", result.Note("zero-latest"));
        Close(
            [0, 200 * 0.2, 200 * 0.5],
            Reserve(WithExposure("bornhuetter-ferguson lossRatio=0.2", 3), triangle).Origins.Select(o => o.Reserve));
    }

    [Fact]
    public void With_old_diagonals_missing_the_factors_use_the_pairs_that_exist()
    {
        var triangle = Paid("_ _ 300 330 | _ 200 240 | 100 150 | 100");

        Assert.Equal([[null, null, null, 30], [null, null, 40], [100, 50], [100]], triangle.Increments());
        Close([1.5, 1.2, 1.1], Reserve("chain-ladder", triangle).Column("factors", "factor"));
    }

    [Fact]
    public void An_origin_whose_latest_cell_is_missing_develops_from_its_last_known_one()
    {
        var result = Reserve("chain-ladder", Paid("100 150 180 | 200 _ | 400"));

        Close([0, 160, 320], result.Origins.Select(origin => origin.Reserve));
        Close([160 + 200, 120], result.CashFlows.Select(flow => flow.Amount));
        Assert.Contains("origin 2002", result.Note("missing-latest"), StringComparison.Ordinal);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void The_smallest_triangles_get_a_result_or_are_told_what_they_lack(string method)
    {
        ReserveResult On(string rows) => Reserve(WithExposure(method, rows.Split('|').Length), Paid(rows), Incurred(rows));
        string Lack(string rows) => Assert.Throws<Claims.RefusalException>(() => On(rows)).Code;

        Assert.Equal(["no-development", "no-development", "empty-triangle"], [Lack("5"), Lack("5 | 6 | 7"), Lack("_")]);
        Assert.Equal(0, On("5 8 9").Total.Reserve);
        Close(500, On("500 1000 | 500").Total.Reserve);
        Assert.Null(On("500 1000 | 500").Total.StandardError);
    }

    [Fact]
    public void One_age_can_be_developed_by_a_given_tail() => Close(9, Reserve("chain-ladder tail=1.5", Paid("5 | 6 | 7")).Total.Reserve);

    [Theory]
    [MemberData(nameof(Methods))]
    public void No_claims_is_a_reserve_of_zero(string method) =>
        Assert.Equal(0, Reserve(WithExposure(method, 3), Paid("0 0 0 | 0 0 | 0"), Incurred("0 0 0 | 0 0 | 0")).Total.Reserve);

    [Theory]
    [InlineData("mack")]
    [InlineData("log-linear")]
    public void Where_late_ages_do_not_develop_sigma_is_zero_and_Munich_makes_no_correction(string rule)
    {
        var paid = Paid("10 25 30 30 30 | 12 20 27 27 | 9 22 24 | 11 19 | 8");
        var incurred = Incurred("20 30 33 33 33 | 18 29 28 28 | 21 26 29 | 17 30 | 19");

        var mack = Reserve($"mack sigmaRule={rule}", paid);
        Assert.Equal([0, 0], mack.Column("sigmas", "sigma")[2..]);
        Assert.Contains("at age 48", mack.Note("zero-sigma"), StringComparison.Ordinal);
        Assert.Equal(0, mack.Origins[2].StandardError);

        var munich = Reserve($"munich sigmaRule={rule}", paid, incurred);
        Assert.Equal([30, 27, 24], munich.Origins.Take(3).Select(origin => origin.Ultimate));
        Assert.NotEqual(mack.Origins[3].Ultimate, munich.Origins[3].Ultimate, tolerance: 0.01);
        Assert.Contains(
            munich.Notes, note => note.Code == "no-correction" && note.Message.Contains("age 36, 48", StringComparison.Ordinal));
    }

    [Fact]
    public void With_more_origins_than_ages_each_develops_from_its_own_age_and_twins_get_the_same_errors()
    {
        var result = Reserve("mack", Paid("100 200 220 | 100 140 160 | 100 170 181 | 100 170 | 100 | 100"));

        Close([0, 0, 0, 17, 87, 87], result.Origins.Select(origin => origin.Reserve));
        Assert.Equal(result.Origins[4] with { Origin = "" }, result.Origins[5] with { Origin = "" });

        // Two origins at one age share the error in the factors, and add only their own process errors.
        var twins = Reserve("mack", Paid("100 200 | 100 140 | 100 | 100"));
        Close(Math.Sqrt(2 * 1800), twins.Total.ProcessError);
        Close(2 * Math.Sqrt(900), twins.Total.ParameterError);
    }

    [Fact]
    public void Negative_increments_are_used_as_they_are_and_named()
    {
        var triangle = Paid("100 150 135 | 100 170 153 | 200 320 | 100");

        foreach (var result in new[] { Reserve("mack", triangle), Reserve("bootstrap", triangle) })
        {
            Close([0, 0, -32, 44], result.Origins.Select(origin => origin.Reserve));
            Assert.Contains("origin 2001 at age 36", result.Note("negative-increment"), StringComparison.Ordinal);
        }

        var simulated = Reserve("bootstrap", triangle);
        Assert.InRange(simulated.Origins[2].Mean!.Value, -33, -31);
        Assert.Contains("origin 2002 at age 36", simulated.Note("negative-fitted"), StringComparison.Ordinal);
    }

    [Fact]
    public void A_negative_cell_has_the_variance_of_its_size()
    {
        var result = Reserve("mack", Paid("100 200 | 100 140 | -50"));

        Close(-35, result.Total.Reserve);
        Close(Math.Sqrt(18 * 50), result.Total.ProcessError);
        Assert.Contains("origin 2003 at age 12", result.Note("negative-cell"), StringComparison.Ordinal);
    }

    private static Basis WithExposure(string settings, int origins) => Basis(settings).With(
        ExposureTable.Assumption,
        new ExposureTable([.. Enumerable.Range(2001, origins).Select(year => new OriginExposure($"{year}", 1000))]));
}
