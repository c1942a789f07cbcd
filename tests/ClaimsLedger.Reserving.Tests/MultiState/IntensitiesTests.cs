using ClaimsLedger.Claims;
using ClaimsLedger.Testing;
using static ClaimsLedger.Reserving.Tests.Ledgers;

namespace ClaimsLedger.Reserving.Tests;

public sealed class IntensitiesTests
{
    private static readonly DateOnly End = (First + 59).LastDay;
    private static readonly Book Sloping = Draw(40_000, (age, _) => Settling(age));

    [Fact]
    public void A_raw_rate_counts_the_claims_that_are_still_open_as_exposure()
    {
        ClaimHistory[] claims =
        [
            ClaimScript.History("A", "2020-01-05 occurred", "2020-01-05 reported", "2020-03-10 settled amount=10"),
            ClaimScript.History("B", "2020-01-05 occurred", "2020-01-20 reported", "2020-02-10 settled amount=10"),
            ClaimScript.History("C", "2020-01-05 occurred", "2020-01-25 reported"),
            ClaimScript.History("D", "2020-01-05 occurred", "2020-02-25 reported"),
            ClaimScript.History("E", "2020-01-05 occurred", "2020-03-25 reported", "2020-04-02 settled amount=10"),
        ];

        // April is not over, so its settlement does not count yet.
        var rates =
            Intensities(BookOf(claims, new DateOnly(2020, 4, 15)), $"{Plain} kernel=moving-average bandwidth=1 boundaryCorrection=false");

        Assert.Equal(
            [new("open, no estimate", "settled", 0, 4, 1, 0.25, 2 / 6.0, 1), new Intensity(
                "open, no estimate", "settled", 1, 2, 1, 0.5, 2 / 6.0, 1)],
            rates);
    }

    [Theory]
    [InlineData("")]
    [InlineData("kernel=moving-average bandwidth=3")]
    [InlineData("kernel=epanechnikov bandwidth=4")]
    [InlineData("kernel=gaussian bandwidth=4")]
    [InlineData("kernel=gaussian credibleExposure=50000")]
    [InlineData("bandwidthRule=cross-validated")]
    public void Known_intensities_are_recovered(string settings)
    {
        var rates = Intensities(Sloping, $"{Plain} {settings}").Where(rate => rate.Age is >= 4 and <= 24).ToList();

        Assert.Equal(21, rates.Count);
        Assert.All(rates, rate => Assert.Equal(Settling(rate.Age), rate.Smoothed, 3.5 * Math.Sqrt(Settling(rate.Age) / rate.Exposure)));
    }

    [Fact]
    public void Boundary_correction_removes_most_of_the_bias_of_a_slope()
    {
        double Bias(string correction) =>
            Intensities(Sloping, $"{Plain} bandwidth=12 boundaryCorrection={correction}")[2].Smoothed - Settling(2);

        Assert.InRange(Bias("false"), 0.008, 0.02);
        Assert.InRange(Bias("true"), -0.004, Bias("false") / 2);
    }

    [Fact]
    public void Cross_validation_smooths_a_flat_rate_and_keeps_a_yearly_spike()
    {
        static double Chosen(Func<int, YearMonth, double> hazard) =>
            Intensities(Draw(5_000, hazard), $"{Plain} bandwidthRule=cross-validated")[0].Bandwidth;

        Assert.InRange(Chosen((_, _) => 0.05), 8, 60);
        Assert.Equal(0, Chosen((age, _) => age % 12 == 11 ? 0.5 : 0.01));
    }

    [Fact]
    public void An_adaptive_window_widens_as_the_claims_thin_out()
    {
        var rates = Intensities(Draw(2_000, (_, _) => 0.1), Plain);

        Assert.Equal(0, rates[0].Bandwidth);
        Assert.True(rates[^1].Bandwidth > rates[30].Bandwidth && rates[30].Bandwidth > 1);
    }

    [Fact]
    public void The_estimation_window_and_the_half_life_follow_a_change_of_pace()
    {
        var book = Draw(30_000, (_, month) => month - First < 48 ? 0.05 : 0.15);
        double Rate(string settings) => Intensities(book, $"{Plain} {settings}")[0].Smoothed;

        // Of 59 months of exposure at age 0, the last 12 are fast; with a half-life of 12 they have half the weight of an endless past.
        Assert.Equal(0.05 + 0.1 * 12 / 59, Rate(""), 0.005);
        Assert.Equal(0.05 + 0.1 * 0.5 / (1 - Math.Pow(2, -59 / 12.0)), Rate("halfLife=12"), 0.008);
        Assert.Equal(0.15, Rate("estimationWindow=12"), 0.015);
    }

    private static double Settling(int age) => Math.Min(0.02 + 0.004 * age, 0.3);

    private static Book Draw(int claims, Func<int, YearMonth, double> hazard)
    {
        var random = new Random(1);
        return BookOf(
            Enumerable.Range(0, claims).Select(i => Claim(
                i, First + i % 60, 0, (age, state) =>
                    random.NextDouble() < hazard(age, First + i % 60 + age + 1) ? state.Settled(100) : state)),
            End);
    }
}
