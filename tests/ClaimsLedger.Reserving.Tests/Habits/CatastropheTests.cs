using ClaimsLedger.Claims;
using static ClaimsLedger.Reserving.Tests.Departments;

namespace ClaimsLedger.Reserving.Tests;

public class CatastropheTests
{
    private const int Claims = 900;

    private static readonly DateOnly Day = new(2024, 11, 12);
    private static readonly ClaimHistory[] Stormy = [.. Steady, .. Storm(Day, Claims, meanDelayDays: 9)];

    [Theory]
    [InlineData(6, 0.3)]
    [InlineData(18, 0.05)]
    [InlineData(49, 0.01)]
    public void A_storm_adds_its_own_cost_to_the_reserve_and_no_more(int daysAfter, double errorInCount)
    {
        var asOf = Day.AddDays(daysAfter);

        var (stormy, calm) = (ReserveOf(Stormy, asOf), ReserveOf(Steady, asOf));

        var storm = Assert.Single(stormy.Parameters["catastrophes"]!.AsArray())!;
        Assert.Equal(("2024-11-12", "2024-11-12"), ((string?)storm["from"], (string?)storm["to"]));
        Assert.Equal(Claims, (double)storm["claims"]! + (double)storm["unreportedClaims"]!, errorInCount * Claims);
        Assert.InRange(stormy.Total.Reserve / (calm.Total.Reserve + Claims * 1_000), 0.95, 1.05);
        Assert.Equal(["catastrophe"], stormy.Codes());
    }

    [Fact]
    public void Left_in_it_raises_the_level_of_ordinary_claims()
    {
        var asOf = new DateOnly(2024, 11, 30);

        Assert.True(ReserveOf(Stormy, asOf, "findCatastrophes=false").Total.Ibnr > 2 * ReserveOf(Steady, asOf).Total.Ibnr);
    }

    [Theory]
    [InlineData("catastrophes=2024-11-12")]
    [InlineData("catastrophes=2024-11-12=0.4")]
    [InlineData("catastropheAttribute=event")]
    [InlineData("catastropheAttribute=event=gale")]
    public void One_that_is_named_is_valued_as_one_that_is_found(string setting) =>
        Assert.Equal(ReserveOf(Stormy, End).Total.Reserve, ReserveOf(Stormy, End, $"findCatastrophes=false {setting}").Total.Reserve, 0.01);

    [Theory]
    [InlineData("catastrophes=2010-01-01..2010-01-03")]
    [InlineData("catastrophes=2024@8=0.3")]
    [InlineData("catastropheAttribute=event=flood")]
    public void One_that_is_named_and_has_no_claims_is_remarked_on(string setting) =>
        Assert.Equal(["no-such-catastrophe"], ReserveOf(Steady, End, setting).Codes());

    [Theory]
    [InlineData("catastrophes=2024-11-12..2024-11-01")]
    [InlineData("catastrophes=November")]
    [InlineData("catastropheAttribute=region")]
    public void What_cannot_be_a_catastrophe_is_refused(string setting) =>
        Assert.Equal("invalid-assumption", Assert.Throws<RefusalException>(() => ReserveOf(Steady, End, setting)).Code);

    [Theory]
    [InlineData("month", 1)]
    [InlineData("month", 2)]
    [InlineData("year", 1)]
    [InlineData("year", 8)]
    public void Loss_dates_that_are_rounded_are_no_catastrophe(string to, int oneIn)
    {
        DateOnly Rounded(DateOnly date) => new(date.Year, to == "year" ? 1 : date.Month, 1);
        var claims = Steady.Select((claim, i) => i % oneIn == 0 ? claim with { LossDate = Rounded(claim.LossDate) } : claim);

        Assert.Null(ReserveOf(claims, End).Parameters["catastrophes"]);
    }
}
