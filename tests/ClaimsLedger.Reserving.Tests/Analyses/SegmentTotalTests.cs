using ClaimsLedger.Claims;
using static ClaimsLedger.Reserving.Tests.Ladder;

namespace ClaimsLedger.Reserving.Tests;

public class SegmentTotalTests
{
    // Its reserve is 70, with a process variance of 1,800 and a parameter variance of 900.
    private const string Sound = "100 200 | 100 140 | 100";

    // Its youngest origin needs a factor from nothing.
    private const string Unsound = "0 50 | 0 60 | 10";

    private static readonly Book Mixed = BookOf(
        [Paid(Sound), Incurred(Sound)], [Paid(Sound), Incurred(Sound)], [Paid(Unsound), Incurred("0 55 | 0 60 | 35")]);

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public void Amounts_add_errors_add_in_squares_and_a_failed_segment_enters_at_its_case_estimates()
    {
        var result = ReserveAnalysis.Reserve(Mixed, Basis("mack interest=0.21"), Cancellation);

        Close([5, 0, 165], result.Origins.Select(origin => origin.Reserve));
        Close(Math.Sqrt(2 * 2700), result.Total.StandardError);
        Close(140 / 1.1 + 30, result.Total.DiscountedReserve);
        Assert.Equal((1000m, 30m), (result.Total.Paid, result.Total.CaseOutstanding));
        Close([170], result.CashFlows.Select(flow => flow.Amount));
        Assert.Equal(170, result.Distribution!.Mean, tolerance: 1e-9);
        Assert.Equal(2 * 2700, result.Distribution.Variance, tolerance: 1e-9);
        Assert.StartsWith("c: Not fitted", result.Note("at-case-estimates"), StringComparison.Ordinal);
    }

    [Fact]
    public void Beside_segments_of_counts_a_failed_one_stays_at_its_latest_count()
    {
        var book = BookOf([Of(Measure.Reported, Sound), Paid(Sound)], [Of(Measure.Reported, Unsound), Paid("1 2 | 3 4 | 5")]);

        var total = ReserveAnalysis.Reserve(book, Basis("chain-ladder measure=reported"), Cancellation).Total;

        Assert.Equal((null, 560m), (total.Paid, total.Latest));
        Close(630, total.Ultimate);
    }

    [Fact]
    public void If_every_segment_fails_so_does_the_total() => Assert.StartsWith(
        "No segment could be fitted. a: Origin 2003",
        Assert.Throws<RefusalException>(
            () => ReserveAnalysis.Reserve(BookOf([Paid(Unsound)], [Paid(Unsound)]), Basis("mack"), Cancellation)).Message,
        StringComparison.Ordinal);

    [Fact]
    public void Pooled_segments_are_one_triangle()
    {
        var book = BookOf([Paid(Sound)], [Paid(Unsound)]);

        Close(110 * (450.0 / 200 - 1), ReserveAnalysis.Reserve(book, Basis("chain-ladder pooled=true"), Cancellation).Total.Reserve);
    }

    [Fact]
    public void Segments_simulated_from_one_seed_are_added_as_independent()
    {
        var triangle = Paid("1000 1810 2190 2405 | 1100 1890 2350 | 950 1760 | 1200");
        var (one, two) =
            (Reserve("bootstrap", triangle), ReserveAnalysis.Reserve(BookOf([triangle], [triangle]), Basis("bootstrap"), Cancellation));

        double Spread(ReserveResult result) => result.Total.Quantiles!["0.95"] - result.Total.Quantiles["0.05"];
        Close(Math.Sqrt(2) * Spread(one), Spread(two), relative: 0.04);
        Close(2 * one.Total.Mean!.Value, two.Distribution!.Mean);
    }

    [Theory]
    [InlineData("mack tail=1.1 seed=4")]
    [InlineData("mack pooled=true")]
    [InlineData("compare simulations=100")]
    public void Segments_fitted_beforehand_give_the_same_documents(string settings)
    {
        var (basis, keeping) = (Basis(settings), new ReserveAnalysis(new KeptFits()));
        keeping.RunBySegment(Mixed, basis, Cancellation);

        Assert.Equal(
            ResultJson.Serialize(ReserveAnalysis.Reserve(Mixed, basis, Cancellation)),
            ResultJson.Serialize(keeping.Run(Mixed, basis, Cancellation)));
        Assert.Equal(
            ResultJson.Serialize(ReserveAnalysis.Instance.RunBySegment(Mixed, basis, Cancellation)),
            ResultJson.Serialize(keeping.RunBySegment(Mixed, basis, Cancellation)));
    }

    [Fact]
    public void By_segment_a_failure_has_an_error_in_place_of_figures_and_a_table_of_its_own()
    {
        var result = ReserveAnalysis.Instance.RunBySegment(Mixed, Basis("chain-ladder"), Cancellation);

        var segments = ResultJson.ToObject(result)["segments"]!.AsArray();
        Assert.Equal(
            [("a", true), ("b", true), ("c", false)],
            segments.Select(s => ((string?)s!["segment"], s["total"] is not null && s["error"] is null)));
        Assert.Equal(["a", "a", "a", "a", "b", "b", "b", "b"], result.Exhibits().First().Rows.Select(row => row[0]));
        Assert.Equal("c", Assert.Single(result.Exhibits().Last().Rows)[0]);
    }

    [Fact]
    public void An_assumption_that_the_method_does_not_read_is_noted_and_an_unknown_one_refused()
    {
        Assert.Equal(
            "chain-ladder does not use 'sigmaRule'.", Reserve("chain-ladder sigmaRule=mack", Paid(Sound)).Note("unused-assumption"));
        Assert.Equal("unknown-assumption", Refusal("chain-ladder tial=1.05", Paid(Sound)).Code);
    }

    [Fact]
    public void With_no_claims_the_reserve_is_zero() => Assert.Equal(
        new ReserveFigures { Paid = 0, CaseOutstanding = 0, Ultimate = 0, Reserve = 0, DiscountedReserve = 0 },
        ReserveAnalysis.Reserve(new Book { Segments = [], AsOf = new(2020, 12, 31) }, Basis("compare interest=0.03"), Cancellation).Total);

    private static Book BookOf(params Triangle[][] segments) => new()
    {
        Segments = [.. segments.Select((triangles, i) => new GivenTriangles($"{(char)('a' + i)}", triangles))],
        AsOf = segments[0][0].AsOf,
    };
}
