using ClaimsLedger.Claims;
using static ClaimsLedger.Reserving.Tests.Ledgers;

namespace ClaimsLedger.Reserving.Tests;

public sealed class UnreportedTests
{
    private static readonly YearMonth Last = First + 47;

    [Fact]
    public void Late_claims_are_counted_with_right_truncation_and_cost_what_late_claims_cost()
    {
        // Of each month's 100 claims, 50 are reported at once and cost 100; 30 a month later, at 200; 20 after five, at 1,000.
        var claims = Losses(48, _ => 100, (_, i) => i < 50 ? (0, 100) : i < 80 ? (1, 200) : (5, 1_000));

        var result = Reserve(BookOf(claims, Last.LastDay), "grain=quarter");

        Ladder.Close(30 + 5 * 20, result.Parameter("unreportedClaims"), 1e-4);
        Ladder.Close(30 * 200 + 100 * 1_000, result.Total.Ibnr, 1e-4);
        Ladder.Close([0, 40_000, 66_000], result.Origins.TakeLast(3).Select(origin => origin.Ibnr), 1e-4);
        Ladder.Close(Math.Sqrt(30 * 200 * 200 + 100 * 1e6), result.Total.ProcessError, 1e-4);
    }

    [Fact]
    public void In_mid_month_only_losses_that_have_occurred_are_reserved()
    {
        var claims = Losses(48, _ => 100, (_, _) => (1, 100));

        // Half of November's 100 have occurred, and half of October's are taken as still to be reported.
        Ladder.Close(50 + 50, Reserve(BookOf(claims, new DateOnly(2018, 11, 15))).Parameter("unreportedClaims"), 1e-4);
    }

    [Fact]
    public void Just_after_a_yearly_batch_of_reports_only_the_stragglers_are_missing()
    {
        // Claims are booked each December; one in twenty misses its own.
        var claims = Losses(48, _ => 100, (origin, i) => (12 - origin.Month + (i < 5 ? 12 : 0), 100));

        Ladder.Close(12 * 5, Reserve(BookOf(claims, Last.LastDay)).Parameter("unreportedClaims"), 0.1);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(400)]
    public void A_book_that_has_closed_or_grown_is_followed(int lastYear)
    {
        var claims = Losses(48, month => month < 36 ? 100 : lastYear, (_, i) => (i % 4, 100));

        Assert.Equal(1.5 * lastYear, Reserve(BookOf(claims, Last.LastDay)).Parameter("unreportedClaims"), 1 + 0.03 * lastYear);
    }

    [Fact]
    public void The_claims_of_a_book_that_was_taken_on_say_nothing_of_the_delay()
    {
        // Three years of losses all bear the report date on which the ledger began.
        var claims = Losses(48, _ => 100, (origin, i) => (Math.Max(i % 2, First + 36 - origin), 100));

        var result = Reserve(BookOf(claims, Last.LastDay));

        Ladder.Close(50, result.Parameter("unreportedClaims"), 1e-4);
        Assert.StartsWith("3600 claims occurred before reporting began", result.Note("book-taken-on"));
    }

    private static IEnumerable<ClaimHistory> Losses(int months, Func<int, int> count, Func<YearMonth, int, (int Delay, int Cost)> rule) =>
        from month in Enumerable.Range(0, months)
        from i in Enumerable.Range(0, count(month))
        let claim = rule(First + month, i)
        select Claim(month * 1_000 + i, First + month + claim.Delay, claim.Cost, (_, state) => state.Settled(claim.Cost), claim.Delay);
}
