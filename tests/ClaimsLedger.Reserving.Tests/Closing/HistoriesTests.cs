using ClaimsLedger.Claims;
using ClaimsLedger.Testing;
using static ClaimsLedger.Reserving.Tests.MonthEnd;

namespace ClaimsLedger.Reserving.Tests;

public class HistoriesTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Sums_that_are_wound_back_give_the_reserve_of_the_events_up_to_then(int seed)
    {
        // Some of these claims come to be held for a second currency, and were sound before.
        var events = UntidyClaims.Events(seed, 400, "EUR", "EUR", "EUR", "USD");
        var (selection, earliest) = (Selection.Parse("2021-11-20", null, "EUR", []), new YearMonth(2020, 9));
        var needs = Histories.Needs(DataNeeds.SumsOf(StateSpace.Default), selection, _ => earliest.LastDay);
        var histories = Histories.Of(Book(events, selection), needs, ClaimAttributes.None, "the test");

        foreach (var month in (YearMonth[])[earliest + 13, earliest, earliest + 6])
        {
            var then = Book(UntidyClaims.CutAt(events, month.LastDay), selection with { AsOf = month.LastDay });
            Assert.Equal(Figures(then), Figures(histories.At(month, Cancellation)));
        }

        static string Figures(Book book) => ResultJson.Serialize(ReserveAnalysis.Reserve(book, Basis.Default, Cancellation).Origins);
    }
}
