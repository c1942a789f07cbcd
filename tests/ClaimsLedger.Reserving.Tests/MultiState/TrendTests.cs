using static ClaimsLedger.Reserving.Tests.Ledgers;

namespace ClaimsLedger.Reserving.Tests;

public sealed class TrendTests
{
    private static readonly DateOnly End = (First + 95).LastDay;

    [Theory]
    [InlineData(0.0)]
    [InlineData(0.08)]
    public void Inflation_in_payments_without_estimates_is_found_and_carried_on(double inflation)
    {
        var random = new Random(1);
        var claims = Enumerable.Range(0, 20_000).Select(i => Claim(i, First + i % 96, 0, (age, state) => random.NextDouble() < 0.06
            ? state.Settled(1_000 * (0.5 + random.NextDouble()) * Math.Pow(1 + inflation, (i % 96 + age + 1) / 12.0))
            : state)).ToList();

        var result = Reserve(BookOf(claims, End));

        Assert.Equal(inflation, result.Parameter("calendarTrend"), 0.005);
        Ladder.Close(claims.PaidAfter(End), result.Total.Reserve, 0.025);
    }

    [Fact]
    public void Estimates_that_have_become_better_are_not_developed_as_the_old_ones_were()
    {
        // The final cost falls from three times the estimate, for the first claims, to one and a half for the last.
        var random = new Random(2);
        var claims = Enumerable.Range(0, 20_000).Select(i => Claim(i, First + i % 96, 1_000, (_, state) => random.NextDouble() < 0.06
            ? state.Settled(1_000 * (0.5 + random.NextDouble()) * 3 * Math.Pow(0.5, i % 96 / 96.0))
            : state)).ToList();
        var (book, truth) = (BookOf(claims, End), claims.PaidAfter(End));

        Assert.InRange(Reserve(book, "developmentTrend=false caseAdequacy=false").Total.Reserve / truth, 1.15, 1.4);
        Assert.InRange(Reserve(book).Total.Reserve / truth, 0.95, 1.05);
    }

    [Fact]
    public void A_few_claims_prove_no_trend()
    {
        var claims = Enumerable.Range(0, 4).Select(i => Claim(i, First + i, 0, (_, state) => state.Settled(100 * (i + 1))));

        Assert.InRange(Reserve(BookOf(claims, (First + 6).LastDay)).Parameter("calendarTrend"), 0, 0.005);
    }
}
