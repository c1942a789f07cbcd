using ClaimsLedger.Claims;
using static ClaimsLedger.Reserving.Tests.Departments;

namespace ClaimsLedger.Reserving.Tests;

public class SharedErrorTests
{
    private static readonly Book TwoSegments = MonthEnd.Book(MonthEnd.Simulated, MonthEnd.At("2022-12-31"));

    [Theory]
    [InlineData("multi-state", 0)]
    [InlineData("multi-state", 1)]
    [InlineData("mack", 0.4)]
    public void A_correlation_gives_the_variance_of_a_sum(string method, double correlation)
    {
        var basis = Ladder.Basis(FormattableString.Invariant($"{method} correlation={correlation}"));

        var result = ReserveAnalysis.Reserve(TwoSegments, basis, MonthEnd.Cancellation);

        var (a, b) = (result.SegmentTotals![0].StandardError!.Value, result.SegmentTotals[1].StandardError!.Value);
        Assert.Equal(Math.Sqrt(a * a + b * b + 2 * correlation * a * b), result.Total.StandardError!.Value, 0.01);
        Assert.Equal(result.Total.StandardError.Value, result.Distribution!.StandardDeviation, 0.01);
    }

    [Fact]
    public void Segments_share_their_inflation_unless_a_correlation_is_given() =>
        Assert.True(Ledgers.Reserve(TwoSegments).Total.StandardError > Ledgers.Reserve(TwoSegments, "correlation=0").Total.StandardError);

    [Fact]
    public void The_systemic_error_is_at_least_a_point_of_inflation_over_the_mean_term_and_leaves_the_mean_alone()
    {
        var (on, off) = (ReserveOf(Steady, End), ReserveOf(Steady, End, "systemicError=false"));

        var inflation = on.CashFlows.Select((flow, month) => 0.01 * flow.Amount * (month + 0.5) / 12).Sum();
        var added = Math.Sqrt(Math.Pow(on.Total.StandardError!.Value, 2) - Math.Pow(off.Total.StandardError!.Value, 2));
        Assert.Equal(off.Total.Reserve, on.Total.Reserve);
        Assert.InRange(added, inflation, 0.05 * on.Total.Reserve);
    }

    [Fact]
    public void A_bounded_claim_keeps_its_mean_and_its_skewness() =>
        Assert.Equal(new Moments(2, 64, 1_024), new Moments(2, 256, 8_192).Within(4));

    [Fact]
    public void The_months_of_an_extract_weigh_alike_and_those_after_the_last_not_at_all()
    {
        var sums = ((Portfolio)Ledgers.BookOf(With(Habit.YearlyExtracts), End.AddMonths(3)).Pooled()).SumsOf(StateSpace.Default);
        var last = new YearMonth(2025, 3);

        var recency = Recency.From(Basis.Default, last) with { Extracts = ExtractMonths.In(sums, last) };

        Assert.All(Enumerable.Range(1, 12), month => Assert.Equal(double.Exp2(-3 / 24.0), recency.Of(new(2024, month)).Weight, 1e-12));
        Assert.Equal(0, recency.Of(last).Weight);
        Assert.Null(ExtractMonths.In(((Portfolio)Ledgers.BookOf(Steady, End).Pooled()).SumsOf(StateSpace.Default), YearMonth.Of(End)));
    }

    [Fact]
    public void A_thin_state_leans_on_how_all_estimates_have_developed()
    {
        // Every claim costs three times its estimate. The bands leave too few claim-months in each state to say so alone.
        var claims = Enumerable.Range(0, 240).Select(i => Ledgers.Claim(
            i, Ledgers.First + i % 24, 1_000 * (1 + i / 24), (age, state) => age == 1 + i % 5
                ? state.Settled(3_000 * (1 + i / 24))
                : state))
            .ToList();
        var asOf = (Ledgers.First + 23).LastDay;
        const string Bands = Ledgers.Plain + " estimateBands=1500,2500,3500,4500,5500,6500,7500,8500,9500";

        var (pooled, alone) = (ReserveOf(claims, asOf, Bands), ReserveOf(claims, asOf, Bands + " poolThinStates=false"));

        Assert.InRange(pooled.Total.Rbns!.Value, 1.2 * alone.Total.Rbns!.Value, claims.PaidAfter(asOf));
    }

    [Fact]
    public void Every_habit_changes_the_book_and_gives_sound_claims()
    {
        var plain = Simulator.Claims(400).ToList();
        foreach (var habit in Enum.GetValues<Habit>())
        {
            var events = (Simulator with { Habits = [habit] }).Claims(400).ToList();

            Assert.False(plain.SequenceEqual(events), $"{habit} changed nothing.");
            Assert.All(ClaimFold.FoldAll(events), claim => Assert.True(claim.Hold is null && claim.Latest.Status != ClaimStatus.Open));
        }
    }
}
