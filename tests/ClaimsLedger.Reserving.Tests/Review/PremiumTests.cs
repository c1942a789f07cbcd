using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving.Tests;

public class PremiumTests
{
    private static readonly Book Claims = MonthEnd.Book(
        [.. MonthEnd.Paying("a", "2020-01", [.. Enumerable.Repeat(10, 18)]), .. MonthEnd.Paying("b", "2021-01", 20, 20, 20, 20, 20, 20)],
        MonthEnd.At("2021-06-30"));

    [Theory]
    [InlineData("2020-01 12 1200, 2021-01 12 2400", "chain-ladder", 1200, 2400)]
    [InlineData("2020-01 12 1200, 2021-01 12 2400", "chain-ladder earned=true", 1200, 1200)]
    [InlineData("2020-01 12 1200, 2021-01 3 100, 2021-04 3 300, 2021-07 6 999", "multi-state", 1200, 400)]
    [InlineData("2020-01 12 1200, 2021-01 6 500", "chain-ladder", 1200, 1000)]
    [InlineData("2020-01 12 1200, 2021-01 12 2400, 2020-01 3 600", "chain-ladder", 1500, 2400)]
    [InlineData("2020-01 12 1200, 2021-01 12 2400", """chain-ladder exposure={"2020":7,"2021":9}""", 7, 9)]
    public void An_ultimate_is_set_against_the_premium_of_its_own_losses(string periods, string settings, int first, int second)
    {
        var result = Reserve(periods, settings);

        Assert.Equal([first, second], result.Origins.Select(origin => origin.Premium));
        Ladder.Close(result.Total.Ultimate / (first + second), result.Total.LossRatio);
    }

    [Fact]
    public void Stored_premium_is_the_exposure_of_a_method_and_no_part_of_its_basis()
    {
        var result = Reserve("2020-01 12 1200, 2021-01 12 2400", "bornhuetter-ferguson lossRatio=0.5");

        // The factor from 6 to 18 months is 3.
        Ladder.Close(120 + 1200 * 2 / 3.0, result.Origins[1].Ultimate);
        Assert.Null(result.Basis["exposure"]);
    }

    [Fact]
    public void An_origin_with_a_gap_in_its_premium_has_none()
    {
        const string Periods = "2020-01 3 300, 2020-07 6 600, 2021-01 12 2400";

        var result = Reserve(Periods, "chain-ladder");

        Assert.Equal([null, 2400], result.Origins.Select(origin => origin.Premium));
        Assert.Null(result.Total.LossRatio);
        Assert.Contains("2020", result.Note("missing-premium"));
        Assert.Contains("2020", Assert.Throws<RefusalException>(() => Reserve(Periods, "cape-cod")).Message);
    }

    private static ReserveResult Reserve(string periods, string settings)
    {
        var premium = periods.Split(", ").Select(period => period.Split(' ')).Select(words =>
        {
            Assert.True(YearMonth.TryParse(words[0], out var from));
            var (months, amount) = (int.Parse(words[1], provider: null), int.Parse(words[2], provider: null));
            return new PeriodPremium(ClaimHistory.DefaultSegment, null, from, from + (months - 1), amount);
        });
        return ReserveAnalysis.Reserve(Claims with { Premium = [.. premium] }, Ladder.Basis(settings), MonthEnd.Cancellation);
    }
}
