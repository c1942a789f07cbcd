using ClaimsLedger.Testing;

namespace ClaimsLedger.Claims.Tests;

public class FoldPropertyTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 5)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Order_and_repeats_change_nothing(int seed)
    {
        var events = UntidyClaims.Events(seed, 1_000, "EUR", "EUR", "USD");

        Assert.Equal(ClaimFold.FoldAll(events), ClaimFold.FoldAll(UntidyClaims.ShuffledWithRepeats(events, seed)));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_history_at_a_date_is_the_history_of_the_events_by_then(int seed)
    {
        var events = UntidyClaims.Events(seed, 1_000, "EUR", "EUR", "USD");
        var asOf = UntidyClaims.FirstDay.AddDays(130 * seed);

        var cutAfterFolding = ClaimFold.FoldAll(events).Select(history => history.AsOf(asOf)).OfType<ClaimHistory>().ToList();
        var cutBeforeFolding = ClaimFold.FoldAll(UntidyClaims.CutAt(events, asOf));

        Assert.NotEmpty(cutBeforeFolding);
        Assert.Equal(cutBeforeFolding.Select(WhatResultsUse), cutAfterFolding.Select(WhatResultsUse));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Every_payment_that_is_not_retracted_counts_once(int seed)
    {
        var events = UntidyClaims.Events(seed, 1_000);
        var retracted = events.OfType<Retracted>().Select(e => (e.Source, e.Retracts)).ToHashSet();
        var expected = events.Where(e => !retracted.Contains((e.Source, e.EventId))).Sum(e => EventFields.Of(e).Amount);

        Assert.Equal(expected, ClaimFold.FoldAll(events).Sum(history => history.Latest.Paid));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void An_estimate_is_never_negative_and_a_closed_claim_has_none(int seed) => Assert.All(
        ClaimFold.FoldAll(UntidyClaims.Events(seed, 1_000)).SelectMany(history => history.States),
        state => Assert.True(state.Status == ClaimStatus.Open ? state.Outstanding >= 0 : state.Outstanding == 0));

    private static string WhatResultsUse(ClaimHistory h) => string.Join(
        '|',
        h.ClaimId,
        h.Segment,
        h.Currency,
        h.Hold is null ? h.LossDate : "held",
        string.Join(',', h.States),
        string.Join(',', h.Attributes));
}
