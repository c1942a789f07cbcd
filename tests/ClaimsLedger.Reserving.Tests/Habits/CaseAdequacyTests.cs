using ClaimsLedger.Claims;
using static ClaimsLedger.Reserving.Tests.Departments;

namespace ClaimsLedger.Reserving.Tests;

public class CaseAdequacyTests
{
    private static readonly DateOnly July = new(2024, 7, 2);

    [Fact]
    public void A_steady_book_is_valued_as_if_there_were_no_adjustments()
    {
        var (on, off) = (ReserveOf(Steady, End), ReserveOf(Steady, End, "caseAdequacy=false findCatastrophes=false"));

        Assert.Equal(off.Total.Reserve, on.Total.Reserve);
        Assert.Empty(on.Notes);
    }

    [Theory]
    [InlineData(1.3)]
    [InlineData(0.75)]
    public void A_mark_up_is_dated_and_sized_and_leaves_the_reserve_as_it_was(double factor)
    {
        var claims = MarkedUp(July, (decimal)factor);

        var (on, off) = (ReserveOf(claims, End), ReserveOf(claims, End, "caseAdequacy=false"));

        var change = Assert.Single(on.Parameters["caseAdequacy"]!["changes"]!.AsArray())!;
        Assert.Equal("2024-07", (string?)change["from"]);
        Assert.Equal(factor - 1, (double)change["change"]!, 0.04);
        Assert.InRange(on.Total.Reserve / ReserveOf(Steady, End).Total.Reserve, 0.88, 1.12);
        Assert.NotInRange(off.Total.Reserve / ReserveOf(Steady, End).Total.Reserve, 0.8, 1.2);
        Assert.Equal(on.Total.Reserve - off.Total.Reserve, (double)on.Parameters["caseAdequacy"]!["effect"]!, 0.01);
        Assert.Equal(["case-adequacy"], on.Codes());
    }

    [Fact]
    public void A_sweep_is_allowed_for_within_its_month_and_not_before_it()
    {
        var claims = MarkedUp(July, 1.3m);
        var (before, after) = (July.AddDays(-1), July.AddDays(3));

        Assert.Equal(ReserveOf(Steady, before).Total.Reserve, ReserveOf(claims, before).Total.Reserve);
        Assert.InRange(ReserveOf(claims, after).Total.Reserve / ReserveOf(Steady, after).Total.Reserve, 0.95, 1.05);
    }

    [Theory]
    [InlineData(Habit.InflationShock)]
    [InlineData(Habit.FasterSettlement)]
    public void Prices_and_speed_are_not_taken_for_adequacy(Habit habit) =>
        Assert.DoesNotContain("case-adequacy", ReserveOf(With(habit), End).Codes());

    [Fact]
    public void The_claims_add_up_to_the_reserve_with_both_adjustments()
    {
        var book = Ledgers.BookOf([.. MarkedUp(July, 1.3m), .. Storm(new(2024, 9, 10), 400, 10)], new(2024, 12, 12));
        var portfolio = (Portfolio)book.Pooled();

        var (reserve, model) = (Ledgers.Reserve(book), MultiStateModel.Fit(portfolio, Basis.Default));

        Assert.Equal(["case-adequacy", "catastrophe"], reserve.Codes());
        Assert.Equal(reserve.Total.Rbns!.Value, portfolio.Claims.Sum(claim => model.Reported(claim, portfolio.AsOf)), 0.01);
        Assert.Equal(reserve.Total.Reserve, reserve.CashFlows.Sum(flow => flow.Amount), 0.01);
    }

    [Fact]
    public void A_bridge_shows_the_adjustment_unless_the_close_is_older_than_it()
    {
        var events = (Simulator with { Habits = [Habit.Strengthened] }).Claims(3_000).ToList();
        var month = new YearMonth(2022, 12);
        var closed = ReserveAnalysis.Reserve(MonthEnd.Book(events, new() { AsOf = month.LastDay }), Basis.Default, MonthEnd.Cancellation);
        var close = new MonthClose
        {
            Name = "2022-12",
            Month = month,
            Position = events.Count,
            Basis = closed.Basis,
            Total = closed.Total,
            Version = "0.2.0",
            ClosedBy = "test",
            ClosedAt = default,
        };
        var older = close with { Basis = Basis.Of(closed.Basis).Without(AdjustmentAssumptions.All).ToJson() };
        var book = MonthEnd.Book(events, new() { AsOf = End }) with { Position = events.Count };
        BridgeResult From(MonthClose opening) => (BridgeResult)new BridgeAnalysis(opening, null, new(opening, events.Count, []))
            .Run(book, opening.Complete(Basis.Default), MonthEnd.Cancellation);

        var effect = Ledgers.Reserve(book).Total.Reserve - Ledgers.Reserve(book, "caseAdequacy=false").Total.Reserve;
        Assert.Equal(effect, (double)From(close).Steps.Single(step => step.Name == "case-adequacy").Amount, 0.02);
        Assert.DoesNotContain(From(older).Steps, step => step.Name == "case-adequacy");
    }
}
