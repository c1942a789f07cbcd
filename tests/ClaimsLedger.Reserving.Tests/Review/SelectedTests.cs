using ClaimsLedger.Claims;
using ClaimsLedger.Files;
using ClaimsLedger.Testing;

namespace ClaimsLedger.Reserving.Tests;

public class SelectedTests
{
    private const string Overridden = """
        {"weights": {"chain-ladder": 1}}, {"segment": "property", "origins": ["2020"], "ultimate": 9000000, "reason": "Advice"}
        """;

    // The chain ladder's factors are 1.5 and 1.1, so its ultimates are 165, 330 and 495.
    private static readonly Triangle Paid = Ladder.Paid("100 150 165 | 200 300 | 300");

    private static readonly Book Claims = MonthEnd.Book(MonthEnd.Simulated, MonthEnd.At("2022-06-30"));

    [Fact]
    public void The_weighted_ultimate_of_raa_is_the_published_one()
    {
        var raa = Reference.Triangle("raa");
        var basis = Selecting("""
            {"weights": {"chain-ladder": 0.6, "bornhuetter-ferguson": 0.2, "cape-cod": 0.2}},
            {"origins": [1985, 1986, 1987], "weights": {"bornhuetter-ferguson": 0.5, "cape-cod": 0.5}},
            {"latest": 3, "weights": {"cape-cod": 1}}
            """).With("exposure", new ExposureTable([.. raa.Origins.Select(origin => new OriginExposure(origin, 21_312.22m))]).ToJson());

        var result = Ladder.Reserve(basis, raa);

        Assert.Equal(220_117.30, result.Total.Ultimate, 0.05);
        Assert.Equal(result.Total.Reserve, result.CashFlows.Sum(flow => flow.Amount), 1e-6);
        Assert.Equal(ResultJson.Serialize(result.Total), ResultJson.Serialize(Ladder.Reserve(Basis.Of(result.Basis), raa).Total));
    }

    [Theory]
    [InlineData("incurred", 1, 569_091_348)]
    [InlineData("paid", 1.002, 570_568_198)]
    public void Loss_ratios_by_origin_give_friedlands_ultimates(string measure, double tail, double printed)
    {
        using var file = InputFile.Open(Checkout.ReferenceData("triangles/friedland_us_industry_auto.csv"));
        var columns =
            new Dictionary<string, string> { ["paid"] = "Paid Claims", ["incurred"] = "Reported Claims", ["exposure"] = "Earned Premium" };
        var book = TriangleFiles.Read([new(file)], new() { Columns = columns }, Selection.All, TestContext.Current.CancellationToken);
        var basis = Ladder.Basis($"bornhuetter-ferguson measure={measure} average=simple lastPeriods=3").With("tail", tail)
            .With("lossRatio", """{"1998": 0.75, "1999": 0.75, "2000": 0.75, "2001": 0.75, "2002": 0.75, "default": 0.65}""");

        // She rounds her factors to three decimals.
        Ladder.Close(printed, ReserveAnalysis.Reserve(book, basis, MonthEnd.Cancellation).Total.Ultimate, relative: 1e-3);
    }

    [Fact]
    public void An_origin_is_the_weighted_mean_of_its_methods_or_its_override()
    {
        var basis = Selecting("""
            {"weights": {"chain-ladder": 1}},
            {"latest": 1, "weights": {"chain-ladder": 0.25, "bornhuetter-ferguson": 0.75}, "reason": "Immature"},
            {"origins": ["2002"], "ultimate": 290, "reason": "A recovery is agreed"}
            """).With("exposure", """{"2001": 300, "2002": 600, "2003": 1100}""")
            .With("lossRatio", """{"2003": 0.6}""").With("interest", 0.1);

        var result = Ladder.Reserve(basis, Paid);

        // Bornhuetter-Ferguson: 300 + 660 * (1 - 1 / 1.65) = 560.
        Ladder.Close([165, 290, 0.25 * 495 + 0.75 * 560], result.Origins.Select(origin => origin.Ultimate));
        Ladder.Close([495, 560], result.Origins[2].Indications!.Values);
        Assert.Equal(["chain-ladder"], result.Origins[0].Indications!.Keys);
        Assert.Equal("A recovery is agreed", result.Origins[1].Selection!.Reason);
        Ladder.Close(-10 / Math.Sqrt(1.1), result.Origins[1].DiscountedReserve);
        Ladder.Close(290 / 600.0, result.Origins[1].LossRatio);
        Assert.Contains("2002 (290.00 against 300.00)", result.Note("below-paid"));
    }

    [Fact]
    public void The_error_is_a_stated_methods_at_the_same_coefficient_of_variation()
    {
        var raa = Reference.Triangle("raa");

        var basis = Selecting("""{"weights": {"chain-ladder": 1}}, {"origins": [1990], "ultimate": 30000, "reason": "x"}""");

        var total = Ladder.Reserve(basis, raa).Total;

        // Mack (1994) prints a reserve of 52,135 and an error of 26,909.
        Assert.Equal(26_909 / 52_135.0, total.StandardError!.Value / total.Reserve, 1e-4);
    }

    [Theory]
    [InlineData("""{"weights": {"chain-ladder": 0.6, "mack": 0.3}}""", "invalid-weights", "add up to 0.9")]
    [InlineData("""{"weights": {"chain-ladder": 1.5, "mack": -0.5}}""", "invalid-weights", "chain-ladder is 1.5")]
    [InlineData("""{"weights": {"chain-lader": 1}}""", "unknown-method", "'chain-lader'")]
    [InlineData("""{"weights": {"selected": 1}}""", "unknown-method", "'selected'")]
    [InlineData("""{"origins": ["2091"], "weights": {"mack": 1}}""", "unknown-origin", "'2091'")]
    [InlineData("""{"segment": "proprety", "weights": {"mack": 1}}""", "unknown-segment", "'proprety'")]
    [InlineData("""{"segment": "property", "origins": ["2021"], "ultimate": 5}""", "missing-reason", "'2021'")]
    [InlineData("""{"origins": ["2021"], "ultimate": 5, "reason": "Whose?"}""", "invalid-assumption", "several segments")]
    [InlineData("""{"origin": "2021", "weights": {"mack": 1}}""", "invalid-assumption", "'origin'")]
    [InlineData("""{"latest": 1, "weights": {"mack": 1}}""", "no-selection", "2018, 2019")]
    [InlineData(
        """{"weights": {"mack": 1}}, {"segment": "property", "latest": 1, "weights": {"cape-cod": 1}}""",
        "unfitted-method", "property: cape-cod")]
    public void A_bad_selection_is_refused_by_name(string selections, string code, string words)
    {
        var refusal = Assert.Throws<RefusalException>(() => ReserveAnalysis.Reserve(Claims, Selecting(selections), MonthEnd.Cancellation));

        Assert.Equal(code, refusal.Code);
        Assert.Contains(words, refusal.Message);
    }

    [Fact]
    public void A_segment_has_its_own_method_and_assumptions_and_the_others_are_left_alone()
    {
        var basis = Basis.Parse("""{"interest": 0.02, "segments": {"property": {"method": "chain-ladder", "tail": 1.2}}}""");

        var totals = ReserveAnalysis.Reserve(Claims, basis, MonthEnd.Cancellation).SegmentTotals!;

        foreach (var (total, segment) in totals.Zip(Claims.Segments))
        {
            var own = Ladder.Basis(segment.Segment == "property" ? "chain-ladder tail=1.2 interest=0.02" : "interest=0.02");
            Assert.Equal(
                ReserveAnalysis.Reserve(Claims.Only(segment), own, MonthEnd.Cancellation).Total.DiscountedReserve, total.DiscountedReserve);
        }
    }

    [Fact]
    public void A_selection_is_earned()
    {
        var selected = ReserveAnalysis.Reserve(Claims, Selecting("""{"weights": {"chain-ladder:incurred": 1}}"""), MonthEnd.Cancellation);

        var earned = ReserveAnalysis.Reserve(Claims, Ladder.Basis("chain-ladder measure=incurred earned=true"), MonthEnd.Cancellation);
        Ladder.Close(earned.Total.Reserve, selected.Total.Reserve);
        Assert.True(selected.ClaimView.Earned);
    }

    [Theory]
    [InlineData("retention=1000 net=true", "in another view")]
    [InlineData("originBasis=report", "in another view")]
    [InlineData("grain=quarter", "which this 'grain' and 'yearEnd' do not have")]
    public void A_stored_override_is_refused_in_another_view(string view, string words)
    {
        var stored = Selecting(Overridden);
        var inSegments = SegmentBases.WithOwn(Basis.Default, "property", stored);

        foreach (var basis in (Basis[])[stored.AsStored(), inSegments.AsStored()])
        {
            var other = basis.With(Ladder.Basis(view));
            var refusal = Assert.Throws<RefusalException>(() => ReserveAnalysis.Reserve(Claims, other, MonthEnd.Cancellation));
            Assert.Contains(words, refusal.Message);
        }
    }

    [Theory]
    [InlineData("retention=1000")]
    [InlineData("historyFrom=2019-12-31")]
    public void A_stored_override_stands_where_the_money_is_the_same(string settings)
    {
        var result = ReserveAnalysis.Reserve(Claims, Selecting(Overridden).AsStored().With(Ladder.Basis(settings)), MonthEnd.Cancellation);

        Assert.Equal(9e6, result.SegmentOrigins!.Single(origin => origin is { Segment: "property", Origin: "2020" }).Ultimate);
    }

    [Fact]
    public void An_override_is_not_given_to_each_cost_type_and_weights_are()
    {
        var split = MonthEnd.Book(SplitClaims.Of(ClaimFold.FoldAll(MonthEnd.Simulated).Take(200), seed: 1), MonthEnd.At("2022-06-30"));
        IReadOnlyList<CostTypeOutcome> ByCostType(Basis basis) =>
            ReserveAnalysis.Instance.RunByCostType(split, basis, MonthEnd.Cancellation).CostTypes;

        Assert.All(ByCostType(Selecting(Overridden)), outcome => Assert.Contains("in another view", outcome.Error!.Message));
        Assert.Equal(
            ByCostType(Ladder.Basis("chain-ladder measure=incurred earned=true")).Select(ReserveOf),
            ByCostType(Selecting("""{"weights": {"chain-ladder:incurred": 1}}""")).Select(ReserveOf));

        static double ReserveOf(CostTypeOutcome outcome) => Math.Round(((ReserveResult)outcome.Result!).Total.Reserve, 2);
    }

    private static Basis Selecting(string selections) => Basis.Parse($$"""{"method": "selected", "selections": [{{selections}}]}""");
}
