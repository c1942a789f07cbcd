using static ClaimsLedger.Reserving.Tests.Ladder;

namespace ClaimsLedger.Reserving.Tests;

public class DevelopmentPatternTests
{
    // The link ratios from age 12 are 9, 2, 3, 3, 1.5 and 2.
    private static readonly Triangle TwoAges = Paid("10 90 | 100 200 | 200 600 | 100 300 | 400 600 | 50 100 | 10");

    [Theory]
    [InlineData("average=volume", 1890.0 / 860)]
    [InlineData("average=simple", 20.5 / 6)]
    [InlineData("average=regression", 415_900.0 / 222_600)]
    [InlineData("lastPeriods=2", 700.0 / 450)]
    [InlineData("lastPeriods=99", 1890.0 / 860)]
    [InlineData("dropHigh=true", 1800.0 / 850)]
    [InlineData("dropLow=true", 1290.0 / 460)]
    [InlineData("exclude=2001@12,2005@12", 1200.0 / 450)]
    [InlineData("excludeDiagonal=2006", 1290.0 / 460)]
    [InlineData("excludeDiagonal=2002-12", 1800.0 / 850)]
    [InlineData("factors=12=2.5", 2.5)]
    public void Each_rule_gives_its_factor(string rule, double factor)
    {
        var result = Reserve($"chain-ladder {rule}", TwoAges);

        Close([factor], result.Column("factors", "factor"));
        Close(10 * (factor - 1), result.Total.Reserve);
    }

    [Fact]
    public void The_window_comes_first_and_then_one_ratio_goes_from_each_side_though_two_tie()
    {
        var result = Reserve("chain-ladder lastPeriods=4 dropHigh=true dropLow=true", TwoAges);

        var links = result.Parameters["linkRatios"]!.AsArray();
        Assert.Equal(["outside-window", "outside-window", "highest", null, "lowest", null], links.Select(link => (string?)link!["reason"]));
        Assert.Equal([false, false, false, true, false, true], links.Select(link => (bool)link!["used"]!));
        Close([400.0 / 150], result.Column("factors", "factor"));
        Assert.Equal(6, Assert.Single(result.Workings, exhibit => exhibit.Title == "Paid link ratios").Rows.Count);
    }

    [Fact]
    public void High_and_low_are_not_dropped_where_no_ratio_would_be_left() =>
        Close(
            [450.0 / 300], Reserve("chain-ladder dropHigh=true dropLow=true", Paid("100 200 | 200 250 | 10")).Column("factors", "factor"));

    [Fact]
    public void A_chosen_factor_is_kept_in_the_basis_with_its_reason()
    {
        var result = Reserve(Basis("chain-ladder").With("factors", "12=2.5:one large claim in 2001"), TwoAges);

        Assert.Equal("""[{"age":12,"factor":2.5,"reason":"one large claim in 2001"}]""", result.Basis["factors"]!.ToJsonString());
        var row = result.Parameters["factors"]![0]!;
        Assert.Equal(("chosen", "one large claim in 2001"), ((string?)row["source"], (string?)row["reason"]));
        Close(1890.0 / 860, (double?)row["average"]);
    }

    [Fact]
    public void A_judgement_bears_only_on_the_segment_and_measure_that_it_names()
    {
        var basis = Reserving.Basis.Parse("""
            {"method": "chain-ladder",
             "factors": [{"age": 12, "factor": 5, "segment": "a"}, {"age": 12, "factor": 7, "measure": "incurred"}]}
            """);
        var book = new Book { Segments = [new GivenTriangles("a", [TwoAges]), new GivenTriangles("b", [TwoAges])], AsOf = TwoAges.AsOf };

        Close(
            [40, 10 * 1030.0 / 860],
            ReserveAnalysis.Reserve(book, basis, TestContext.Current.CancellationToken).SegmentTotals!.Select(total => total.Reserve));
    }

    [Fact]
    public void A_rule_that_matches_no_link_ratio_is_named()
    {
        var note = Reserve("chain-ladder exclude=2001@1,2001@12 factors=1=2 excludeDiagonal=1999", TwoAges).Note("no-such-link");

        Assert.Contains("matches 'exclude' 2001@1, 'excludeDiagonal' 1999, 'factors' 1=2.", note, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("exclude=2001")]
    [InlineData("factors=12=-1")]
    [InlineData("factors=12=NaN")]
    [InlineData("tail=0")]
    [InlineData("tail=cubic")]
    [InlineData("lastPeriods=0")]
    public void A_malformed_rule_is_refused(string rule) =>
        Assert.Equal("invalid-assumption", Refusal($"chain-ladder {rule}", TwoAges).Code);

    [Theory]
    [InlineData("""{"age": 12}""")]
    [InlineData("""{"origin": "2001", "age": 12, "why": "slip"}""")]
    [InlineData("""{"origin": null, "age": 12}""")]
    public void A_malformed_exclusion_in_a_basis_file_is_refused(string json) => Assert.Equal(
        "invalid-assumption",
        Assert.Throws<Claims.RefusalException>(
            () => Reserve(Reserving.Basis.Parse($$"""{"method": "mack", "exclude": [{{json}}]}"""), TwoAges)).Code);
}
