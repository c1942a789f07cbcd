using ClaimsLedger.Claims;
using static ClaimsLedger.Reserving.Tests.Ladder;

namespace ClaimsLedger.Reserving.Tests;

public class CompareTests
{
    private static readonly Triangle Payments = Paid("1000 1810 2190 2405 2470 | 1100 1890 2350 2540 | 950 1760 2100 | 1200 2090 | 1150");

    [Fact]
    public void A_tested_range_comes_first_and_a_narrow_one_earns_nothing()
    {
        var result = Reserve("compare", Payments);

        var ranked = result.Ranking!.Where(row => row.Rank is not null).ToList();
        Assert.Equal(ResultJson.Serialize(Reserve("paid-and-case", Payments).Total), ResultJson.Serialize(result.Total));
        Assert.Equal(ranked.Max(row => row.Cv), ranked[0].Cv);

        // Mack and the bootstrap have the median reserve, and Clark's curve has another.
        Assert.Equal([0, 0], ranked[1..3].Select(row => row.FromMedian is { } distance ? Math.Round(distance, 9) : 1));
        Assert.True(ranked[1].Cv > ranked[2].Cv);
        Assert.Equal("clark", ranked[3].Method);
    }

    [Fact]
    public void Each_row_is_what_its_method_gives_alone_and_the_lowest_variation_can_be_asked_for()
    {
        var result = Reserve("compare rankBy=cv candidates=chain-ladder,mack,bootstrap", Payments);

        var alone = new[] { Reserve("mack", Payments), Reserve("bootstrap", Payments) }.OrderBy(one => one.Total.StandardError).ToList();
        Assert.Equal(
            [.. alone.Select((one, place) => (one.Method, (int?)place + 1, one.Total.StandardError)), ("chain-ladder", null, null)],
            result.Ranking!.Where(row => row.Reserve is not null).Select(row => (row.Method, row.Rank, row.StandardError)));
        Close(alone[0].Total.StandardError!.Value / alone[0].Total.Reserve, result.Ranking![0].Cv);
        Assert.Equal(ResultJson.Serialize(alone[0].Total), ResultJson.Serialize(result.Total));
        Assert.Equal("Methods in order of rank", result.Exhibits().First().Title);
    }

    [Fact]
    public void Clarks_error_is_not_made_of_one_cell_past_its_curve_and_a_note_says_so()
    {
        // The curve has ended by the third age, and the oldest origin pays again at its sixth.
        var late = Paid("900 1000 1000 1000 1000 1003 | 800 900 900 900 900 | 950 1040 1040 1040 | 700 790 790 | 850 950 | 900");

        var ranking = Reserve("compare candidates=clark,paid-and-case growthCurve=weibull", late).Ranking!;

        Assert.Equal(["paid-and-case", "clark"], ranking.Select(row => row.Method));
        Assert.Contains(ranking[1].Notes!, note => note.Code == "late-misfit");
        Assert.True(ranking[1].Cv < ranking[0].Cv, $"{ranking[1].Cv} is not below {ranking[0].Cv}");
    }

    [Fact]
    public void Candidates_limit_the_methods_and_the_data_that_is_read()
    {
        var result = Reserve("compare candidates=bootstrap,munich", Payments);

        Assert.Equal([("bootstrap", 1), ("munich", (int?)null)], result.Ranking!.Select(row => (row.Method, row.Rank)));
        Assert.Equal(Reserve("bootstrap", Payments).Total.StandardError, result.Total.StandardError);
        Assert.False(ReserveAnalysis.Instance.Prepare(Basis("compare candidates=multi-state,mack")).Claims);
        Assert.True(ReserveAnalysis.Instance.Prepare(Basis("compare")).Claims);
    }

    [Theory]
    [InlineData("guess", "There is no method 'guess'")]
    [InlineData("mack,compare", "its own 'candidates'")]
    [InlineData("munich", "No method applies. munich:")]
    public void Candidates_that_cannot_be_ranked_are_refused(string candidates, string words) =>
        Assert.Contains(words, Assert.Throws<RefusalException>(() => Reserve($"compare candidates={candidates}", Payments)).Message);

    [Fact]
    public void Every_other_method_is_listed_with_why_it_does_not_apply()
    {
        var reasons = Reserve("compare simulations=50", Payments).Ranking!.ToDictionary(row => row.Method, row => row.Reason?.Code);

        Assert.Equal(
            ReservingMethods.All.Select(method => method.Name).Where(name => name is not ("compare" or "selected")).Order(),
            reasons.Keys.Order());
        Assert.Equal(
            ("needs-claims", "missing-triangle", "missing-exposure"), (reasons["multi-state"], reasons["munich"], reasons["cape-cod"]));
    }

    [Fact]
    public void On_claims_it_ranks_the_total_of_the_segments_and_its_basis_reproduces_it()
    {
        var asOf = new DateOnly(2024, 12, 31);
        var claims = ClaimFold.FoldAll(new PortfolioSimulator { From = new(2019, 1, 1), AsOf = asOf }.Claims(900));
        var book = Book.Of(claims, new Selection { AsOf = asOf }, asOf);
        ReserveResult On(Basis basis) => ReserveAnalysis.Reserve(book, basis);

        var result = On(Basis("compare simulations=30"));

        var ranked = result.Ranking!.Where(row => row.Rank is not null).ToList();
        Assert.Superset(new HashSet<string> { "multi-state", "mack", "bootstrap" }, ranked.Select(row => row.Method).ToHashSet());
        Assert.Equal(["multi-state", "paid-and-case"], ranked.Take(2).Select(row => row.Method));
        string[] doubts = ["unlike-claims", "late-misfit", "unstable", "unstable-bootstrap", "finalised-over-reported"];
        var expected = ranked.Skip(2).OrderBy(row => row.Notes!.Any(note => doubts.Contains(note.Code)))
            .ThenBy(row => Math.Round(Math.Abs(row.FromMedian!.Value), 9));
        Assert.Equal(expected.Select(row => row.Method), ranked.Skip(2).Select(row => row.Method));
        Assert.All(ranked, row => Assert.Equal(row.Reserve, On(Reserving.Basis.Of(row.Basis!)).Total.Reserve));
        Assert.Equal(ResultJson.Serialize(result), ResultJson.Serialize(On(Reserving.Basis.Of(result.Basis))));
    }

    [Fact]
    public void If_none_applies_the_chain_ladder_says_what_is_lacking() =>
        Assert.Equal("no-development", Refusal("compare", Paid("5")).Code);
}
