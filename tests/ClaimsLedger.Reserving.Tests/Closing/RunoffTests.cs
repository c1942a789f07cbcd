using ClaimsLedger.Claims;
using ClaimsLedger.Testing;
using static ClaimsLedger.Reserving.Tests.Ladder;
using static ClaimsLedger.Reserving.Tests.MonthEnd;

namespace ClaimsLedger.Reserving.Tests;

public class RunoffTests
{
    private static readonly ClaimEvent[] ThreeMonths =
        [.. Paying("A", "2020-01", 100, 50, 15), .. Paying("B", "2020-02", 200, 140), .. Paying("C", "2020-03", 300)];

    [Fact]
    public void The_chain_ladder_splits_as_by_hand()
    {
        var result = Runoff(ThreeMonths, "chain-ladder grain=month from=2020-03 to=2020-03");

        // February's factor of 1.5 expected 150 and 300, and March brought 165 and 340. The new factor of 1.1 then adds 34 to B.
        var march = Assert.Single(result.Months);
        Close([55, 34, 89, 34 + 300 * (490 / 300.0 * 1.1 - 1)], [march.Experience, march.Refitting, march.ModelRunoff, march.Reserve]);
        Assert.Equal(15 + 140, march.CaseRunoff);
        Assert.Equal(Revaluing.Pattern, result.Revaluing);
        Assert.Null(result.Summary.ModelRunoff.Spread);
    }

    [Fact]
    public void A_method_that_cannot_keep_its_fit_says_so()
    {
        var exposure = """exposure={"2020-01":300,"2020-02":900,"2020-03":600}""";

        var result = Runoff(ThreeMonths, $"bornhuetter-ferguson grain=month lossRatio=0.5 {exposure} from=2020-03 to=2020-03");

        // B was to pay a third of 450 and nothing after that; now 1/11 of 450 is still to come.
        Close([15 + 140 - 150, 450 / 11.0], [result.Months[0].Experience, result.Months[0].Refitting]);
        Assert.Equal(Revaluing.RolledForward, result.Revaluing);
        Assert.Contains("approximate", result.Note("rolled-forward"));
    }

    [Theory]
    [InlineData("paid")]
    [InlineData("incurred")]
    public void Years_that_develop_alike_have_no_run_off_in_any_month(string measure)
    {
        int[] payments = [1, 2, 4, 8, 16, 32, 64, 90, 80, 70, 60, 50, 44, 9, 30, 7, 25, 5, 20, 3, 10, 1, 5, 1];
        var events = Enumerable.Range(1, 5).SelectMany(year => Paying($"C{year}", $"202{year}-01", [.. payments.Select(p => p * year)]));

        var result = Runoff(events, $"chain-ladder measure={measure} from=2024-01 to=2024-12");

        Assert.All(result.Months, month => Assert.Equal((0, 0), (Math.Round(month.Experience, 8), Math.Round(month.Refitting, 8))));
        Assert.Equal(44 * 3, result.Months[0].CaseRunoff);
    }

    [Theory]
    [MemberData(nameof(EveryMethod), MemberType = typeof(MonthEnd))]
    public void No_method_has_hindsight(string settings)
    {
        // Payments of 2021 that are retracted long after the months that are valued.
        var retractions = Simulated.Where(e => e is Paid && e.Date.Year == 2021).Take(20).Select(e =>
            new Retracted(e.EventId) { Source = e.Source, EventId = $"{e.EventId}/undo", ClaimId = e.ClaimId, Date = new(2030, 1, 1) });
        ClaimEvent[] events = [.. Simulated, .. retractions];

        var result = Runoff(events, $"{settings} from=2021-12 to=2022-02", At("2024-12-31"));

        Assert.Equal(3, result.Months.Count);
        foreach (var month in result.Months)
        {
            var cut = Book(UntidyClaims.CutAt(events, month.Month.LastDay), new() { AsOf = month.Month.LastDay });
            Close(ReserveAnalysis.Reserve(cut, Basis(settings), Cancellation).Total.Reserve, month.Reserve);
        }

        var alone = Runoff(UntidyClaims.CutAt(events, new(2021, 12, 31)), $"{settings} from=2021-12 to=2021-12").Months[0];
        Close([alone.Experience, alone.Refitting], [result.Months[0].Experience, result.Months[0].Refitting]);
    }

    [Theory]
    [InlineData(1, null)]
    [InlineData(2, "degree=50")]
    public void Winding_back_equals_valuing_each_claim_afresh(int seed, string? where)
    {
        // Some of these claims come to be held for a second currency, and some move in and out of the selection.
        var events = UntidyClaims.Events(seed, 1_500, "EUR", "EUR", "EUR", "USD");
        var selection = Selection.Parse(null, null, "EUR", where is null ? [] : [where]);
        var (histories, basis) = (ClaimFold.FoldAll(events).ToDictionary(claim => claim.ClaimId), Basis("multi-state pooled=true"));
        Portfolio Known(YearMonth month) =>
            (Portfolio)Book(UntidyClaims.CutAt(events, month.LastDay), selection with { AsOf = month.LastDay }).Pooled();

        var result = Runoff(events, "multi-state pooled=true from=2021-01 to=2021-08", selection);

        foreach (var month in result.Months)
        {
            var (start, end) = (Known(month.Month - 1), Known(month.Month));
            var (old, refitted) = (MultiStateModel.Fit(start, basis), MultiStateModel.Fit(end, basis));
            var claims = start.Claims.Select(then => (Then: then, Now: histories[then.ClaimId].AsOf(end.AsOf)!)).ToList();
            var opening = claims.Sum(claim => (double)claim.Then.Latest.Paid + old.Reported(claim.Then, start.AsOf));
            double Cost(MultiStateModel fit) => claims.Sum(claim => (double)claim.Now.Latest.Paid + fit.Reported(claim.Now, end.AsOf));

            Assert.Equal(claims.Sum(claim => claim.Now.Latest.Incurred - claim.Then.Latest.Incurred), month.CaseRunoff);
            Close([Cost(old) - opening, Cost(refitted) - opening], [month.Experience, month.ModelRunoff], 1e-7);
        }

        Assert.Contains(result.Months, month => month.CaseRunoff != 0);
        foreach (var month in Runoff(events, "chain-ladder grain=quarter pooled=true from=2021-01 to=2021-08", selection).Months)
            Close(new ChainLadderMethod().Estimate(Known(month.Month), Basis("grain=quarter"), Cancellation).Total.Reserve, month.Reserve);
    }

    [Fact]
    public void Bias_and_spread_are_those_of_the_months()
    {
        RunoffMonth Month(decimal onCase, double experience, double refitting) =>
            new(default, onCase, experience + refitting, experience, refitting, 0, 0, 0);

        var summary = RunoffSummary.Of([Month(1, -1, -3), Month(2, 0, 0), Month(6, 1, 3)]);

        Close([9, 3, Math.Sqrt(7), 4, 0.75],
            [summary.CaseRunoff.Total, summary.CaseRunoff.Bias, summary.CaseRunoff.Spread, summary.ModelRunoff.Spread,
                summary.RefittingShare]);
    }

    [Fact]
    public void Segments_add_up_to_the_whole_and_months_to_the_running_total()
    {
        var (basis, book) = (Basis("multi-state from=2022-01"), Book(Simulated, At("2022-06-30")));
        var analysis = new RunoffAnalysis(Selection.All);

        var whole = (RunoffResult)analysis.Run(book, basis, Cancellation);
        var parts = analysis.RunBySegment(book, basis, Cancellation).Segments.Select(outcome => (RunoffResult)outcome.Result!).ToList();

        Assert.Equal((2, 6), (parts.Count, whole.Months.Count));
        Assert.Equal(parts.SelectMany(part => part.Months).Sum(month => month.CaseRunoff), whole.Months[^1].CumulativeCaseRunoff);
        Close(parts.SelectMany(part => part.Months).Sum(month => month.ModelRunoff), whole.Months[^1].CumulativeModelRunoff);
    }

    [Fact]
    public void A_month_that_cannot_be_fitted_stands_at_its_case_estimates()
    {
        var result = Runoff(ThreeMonths, "chain-ladder grain=month from=2019-12 to=2020-02");

        Close([0, 0, 50], result.Months.Select(month => month.ModelRunoff));
        Assert.Contains("2020-01-31", result.Note("at-case-estimates"));
    }

    [Theory]
    [InlineData("multi-state from=2020-04 to=2020-03", "after the last month")]
    [InlineData("multi-state from=1990-01 to=2020-03", "more than 240 months")]
    [InlineData("multi-state from=March", "'from'")]
    [InlineData("compare", "Name the one")]
    [InlineData("chain-ladder to=2020-03", "could not be fitted in any month")]
    [InlineData("chain-ladder grain=month measure=reported", "numbers of claims")]
    public void Refuses(string settings, string words) =>
        Assert.Contains(words, Assert.Throws<RefusalException>(() => Runoff(ThreeMonths, settings)).Message);
}
