using ClaimsLedger.Claims;
using ClaimsLedger.Testing;
using static ClaimsLedger.Reserving.Tests.Departments;

namespace ClaimsLedger.Reserving.Tests;

/// <summary>Sums that are changed claim by claim, as a live book's are, against a book that is made afresh of the same claims.</summary>
public class KeptWorkTests
{
    private static readonly DateOnly Today = new(2024, 12, 20);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Each_claim_that_moves_in_the_running_month_leaves_the_figures_of_a_fresh_calculation(bool hasAdjustments)
    {
        var storm = Storm(new(2024, 12, 3), 300, meanDelayDays: 9);
        ClaimHistory[] claims = hasAdjustments ? [.. MarkedUp(new(2024, 7, 2), 1.3m), .. storm] : [.. Steady];
        var live = new LiveSums(claims.Select(claim => claim.AsOf(Today.AddDays(-5))), Basis.Default.With("interest", 0.03));
        var moving = claims.Where(claim => claim.AsOf(Today) != claim.AsOf(Today.AddDays(-5))).ToList();
        live.AssertAsFresh();

        foreach (var some in (List<ClaimHistory>[])[moving[..1], moving[1..2], moving[2..]])
        {
            Assert.All(some, claim => Assert.False(live.UndoesWork(claim.AsOf(Today)!)));
            var result = live.AssertAsFresh();
            Assert.Equal(hasAdjustments, result.Codes().Contains("case-adequacy") && result.Codes().Contains("catastrophe"));
        }
    }

    [Fact]
    public void A_loss_that_moves_to_another_day_of_a_whole_month_undoes_the_work()
    {
        var live = new LiveSums([ClaimScript.History("A", "2024-10-02 occurred", "2024-10-09 reported")], Basis.Default);

        Assert.True(live.UndoesWork(ClaimScript.History("A", "2024-10-03 occurred", "2024-10-09 reported")));
    }

    [Fact]
    public void Settlements_in_the_month_of_the_opening_balances_can_show_that_closed_claims_were_carried_over()
    {
        static ClaimHistory Claim(int number, params string[] later) =>
            ClaimScript.History($"C{number}", ["2022-01-10 occurred", $"2022-0{1 + (number % 3)}-20 reported", .. later]);
        var live = new LiveSums(Enumerable.Range(0, 12).Select(number => Claim(number)), Basis.Default.With("historyFrom", "2024-12-05"));
        Assert.Contains("incomplete-origins", live.AssertAsFresh().Codes());

        Assert.All(Enumerable.Range(0, 4), number => Assert.False(live.UndoesWork(Claim(number, "2024-12-20 settled"))));

        Assert.DoesNotContain("incomplete-origins", live.AssertAsFresh().Codes());
    }

    private sealed class LiveSums
    {
        private readonly BookBuilder builder = NewBuilder();
        private readonly WholeMonthWork work = new();
        private readonly Dictionary<string, ClaimHistory> claims;
        private readonly Basis basis;

        public LiveSums(IEnumerable<ClaimHistory?> known, Basis basis)
        {
            (claims, this.basis) = (known.OfType<ClaimHistory>().ToDictionary(claim => claim.ClaimId), basis);
            foreach (var claim in claims.Values)
                builder.Add(claim);
        }

        /// <summary>Puts the claim in the place of its earlier self.</summary>
        public bool UndoesWork(ClaimHistory claim)
        {
            var change = NewBuilder();
            builder.Replace(claims.GetValueOrDefault(claim.ClaimId), claim);
            change.Replace(claims.GetValueOrDefault(claim.ClaimId), claim);
            claims[claim.ClaimId] = claim;
            return WholeMonthWork.IsUndoneBy(change[SegmentKey.Of(claim)].States!, YearMonth.LastWholeBy(Today));
        }

        public ReserveResult AssertAsFresh()
        {
            var book = builder.Share();
            foreach (var portfolio in book.Portfolios)
                portfolio.KeptWork = work;
            var kept = ReserveAnalysis.Reserve(book.Select(Selection.All), basis, TestContext.Current.CancellationToken);
            var fresh = ReserveAnalysis.Reserve(Ledgers.BookOf(claims.Values, Today), basis, TestContext.Current.CancellationToken);
            Assert.Equal(ResultJson.Serialize(fresh), ResultJson.Serialize(kept));
            return kept;
        }

        private static BookBuilder NewBuilder() => new(Today, DataNeeds.SumsOf(StateSpace.Default), Selection.All);
    }
}
