using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving.Tests;

public class MunichStabilityTests
{
    // Three years of the lossrx loss runs. By hand, the paid ladder's reserve is 3.34 million, and the incurred one's 5.64.
    private static readonly decimal[][] Paid = [[803_724, 2_554_220, 3_037_928], [1_428_091, 2_833_787], [1_497_957]];
    private static readonly decimal[][] Incurred = [[1_846_926, 3_077_384, 3_500_600], [2_579_133, 3_480_778], [3_295_396]];

    [Fact]
    public void A_correction_that_overshoots_both_ladders_says_so()
    {
        var claims = Paid.Select((row, origin) => new ClaimHistory
        {
            ClaimId = FormattableString.Invariant($"{origin}"),
            LossDate = new(2011 + origin, 1, 1),
            States =
            [
                .. row.Select((paid, age) =>
                    new ClaimState(new(2011 + origin + age, 6, 1), ClaimStatus.Open, paid, Incurred[origin][age] - paid, 0)),
            ],
            LastEventDate = new(2013, 6, 1),
        });

        var result = ReserveAnalysis.Reserve(Ledgers.BookOf(claims, new(2013, 12, 31)), Ladder.Basis("munich"), MonthEnd.Cancellation);

        Assert.Equal(9.02e6, result.Total.Reserve, 0.01e6);
        Assert.Matches("3,3[34].* 5,64", result.Notes.Single(note => note.Code == "unstable").Message);
    }
}
