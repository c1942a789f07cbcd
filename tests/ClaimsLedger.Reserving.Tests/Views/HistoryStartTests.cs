using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving.Tests;

public class HistoryStartTests
{
    private static readonly DateOnly AsOf = new(2024, 12, 31);
    private static readonly DateOnly Start = new(2020, 12, 31);
    private static readonly IReadOnlyList<ClaimHistory> Whole =
        ClaimFold.FoldAll(new PortfolioSimulator { AsOf = AsOf, Segments = [SegmentProfile.Standard[1]] }.Claims(1_500));

    [Theory]
    [InlineData("chain-ladder")]
    [InlineData("mack measure=incurred")]
    [InlineData("munich")]
    [InlineData("bootstrap simulations=20")]
    [InlineData("ppci simulations=5")]
    [InlineData("ppcf simulations=5")]
    [InlineData("claim-counts")]
    [InlineData("dynamic simulations=2")]
    [InlineData("multi-state revisionBands=1000000")]
    public void No_method_learns_from_what_came_before_history_starts(string method)
    {
        var migrated = Value(Whole.Select(Migrated), $"{method} historyFrom=2020-12-31");

        // The same book, in which the earlier money was booked when it moved.
        Ladder.Close(Value(Whole, $"{method} historyFrom=2020-12-31").Total.Reserve, migrated.Total.Reserve, 1e-6);
        Ladder.Close(Value(Whole, method).Total.Reserve, migrated.Total.Reserve, 0.3);
    }

    [Fact]
    public void A_jump_without_a_marker_is_found_and_the_option_is_named()
    {
        Assert.Contains("'historyFrom' 2020-12-31", Value(Whole.Select(Migrated), "chain-ladder").Note("opening-balances"));
        Assert.DoesNotContain(Value(Whole, "chain-ladder").Notes, note => note.Code == "opening-balances");
    }

    [Fact]
    public void Origins_whose_closed_claims_were_not_carried_over_are_said_to_be_incomplete()
    {
        var carried = Whole.Where(claim => claim.StateAt(Start)?.Status is null or ClaimStatus.Open).Select(Migrated);

        Assert.Contains("not carried over", Value(carried, "multi-state historyFrom=2020-12-31").Note("incomplete-origins"));
        Assert.DoesNotContain(Value(Whole, "multi-state historyFrom=2020-12-31").Notes, note => note.Code == "incomplete-origins");
    }

    [Theory]
    [InlineData("multi-state historyFrom=2025-01-31", "before-history")]
    [InlineData("chain-ladder historyFrom=2024-12-31", "no-development")]
    public void What_cannot_be_known_is_refused(string settings, string code) =>
        Assert.Equal(code, Assert.Throws<RefusalException>(() => Value(Whole, settings)).Code);

    private static ClaimHistory Migrated(ClaimHistory claim) => claim.StateAt(Start) is not { } opening ? claim : claim with
    {
        States =
        [
            .. claim.States.Where(state => state.Date < Start).Select(state => state with { Paid = 0, Outstanding = 0 }),
            opening with { Date = Start },
            .. claim.States.Where(state => state.Date > Start),
        ],
        LastEventDate = claim.LastEventDate > Start ? claim.LastEventDate : Start,
    };

    private static ReserveResult Value(IEnumerable<ClaimHistory> claims, string settings) =>
        ReserveAnalysis.Reserve(Ledgers.BookOf(claims, AsOf), Ladder.Basis(settings), TestContext.Current.CancellationToken);
}
