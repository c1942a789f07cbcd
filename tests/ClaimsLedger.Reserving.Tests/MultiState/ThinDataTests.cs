using ClaimsLedger.Claims;
using ClaimsLedger.Testing;
using static ClaimsLedger.Reserving.Tests.Ledgers;

namespace ClaimsLedger.Reserving.Tests;

public sealed class ThinDataTests
{
    [Theory]
    [InlineData("2024-03-20")]
    [InlineData("2024-03-31")]
    public void A_first_month_stands_at_its_case_estimates_and_says_so(string date)
    {
        var claim =
            ClaimScript.History("A", "2024-03-01 occurred", "2024-03-04 reported", "2024-03-05 case-estimate-changed outstanding=5000");

        var result = Reserve(BookOf([claim], ClaimScript.Day(date)));

        Ladder.Close(5_000, result.Total.Reserve);
        Assert.True(result.Total.StandardError > 1_000);
        Assert.Contains("100% of the weight is on the case estimates", result.Note("thin-data"));
        Assert.Contains("needs 10 claims", result.Note("no-ibnr"));
    }

    [Fact]
    public void An_open_claim_with_no_estimate_is_worth_what_the_others_cost()
    {
        ClaimHistory[] claims =
        [
            ClaimScript.History("A", "2024-01-01 occurred", "2024-01-04 reported", "2024-01-20 settled amount=300"),
            ClaimScript.History("B", "2024-01-01 occurred", "2024-01-09 reported", "2024-01-25 settled amount=500"),
            ClaimScript.History("C", "2024-01-01 occurred", "2024-01-10 reported"),
        ];

        Ladder.Close(400, Reserve(BookOf(claims, new DateOnly(2024, 6, 30))).Total.Reserve);
    }

    [Fact]
    public void With_no_amounts_at_all_the_reserve_is_nil_and_the_note_names_what_is_lacking()
    {
        var result = Reserve(BookOf([ClaimScript.History("A", "2024-01-01 occurred", "2024-01-04 reported")], new DateOnly(2024, 6, 30)));

        Assert.Equal(0, result.Total.Reserve);
        Assert.Contains("without an estimate (1) are valued at nil", result.Note("no-amounts"));
    }

    [Fact]
    public void Thirty_claims_stay_near_their_case_estimates()
    {
        var asOf = new DateOnly(2024, 12, 31);
        for (var seed = 1; seed <= 40; seed++)
        {
            var simulator = new PortfolioSimulator { Seed = seed, From = new(2023, 1, 1), Segments = [SegmentProfile.Standard[2]] };

            var result = Reserve(BookOf(ClaimFold.FoldAll(simulator.Claims(30)), asOf));

            Assert.InRange(result.Total.Rbns!.Value / (double)result.Total.CaseOutstanding!, 0.7, 2);
            Assert.NotEmpty(result.Note("thin-data"));
        }
    }

    [Fact]
    public void A_history_shorter_than_its_claims_is_flagged()
    {
        var simulator = new PortfolioSimulator { From = new(2024, 1, 1), Segments = [SegmentProfile.Standard[2]] };

        var result = Reserve(BookOf(ClaimFold.FoldAll(simulator.Claims(2_000)), new DateOnly(2024, 12, 31)));

        Assert.StartsWith("No claim has been seen for more than 11 months", result.Note("short-history"));
    }
}
