using ClaimsLedger.Claims;
using ClaimsLedger.Testing;
using static ClaimsLedger.Reserving.Tests.Ledgers;

namespace ClaimsLedger.Reserving.Tests;

public sealed class StateSpaceTests
{
    private const string NoBands = "revisionBands= paidShareBands=";

    private static readonly ClaimHistory Disputed = ClaimScript.History(
        "A",
        "2020-01-05 occurred",
        "2020-01-10 reported",
        "2020-02-10 case-estimate-changed outstanding=1000",
        "2020-03-10 paid amount=300",
        "2020-04-10 attributes-changed @litigated=yes",
        "2020-08-10 case-estimate-changed outstanding=4700",
        "2020-09-10 settled amount=4000",
        "2020-10-10 reopened outstanding=50");

    [Theory]
    [InlineData("", "01 open, no estimate|02 open, up to 2 times first estimate, up to 10% paid"
        + "|03 open, up to 2 times first estimate, 25% to 50% paid"
        + "|08 open, 2 to 10 times first estimate, up to 10% paid|09 settled|10 reopened")]
    [InlineData($"{NoBands} estimateBands=800 paidBands=100 reopenedStates=false", "01 open, no estimate, paid up to 100"
        + "|02 open, estimate over 800, paid up to 100|03 open, estimate up to 800, paid over 100|08 open, estimate over 800, paid over 100"
        + "|09 settled|10 open, estimate up to 800, paid over 100")]
    [InlineData($"{NoBands} stateAttribute=litigated", "01 open, no litigated, no estimate|02 open, no litigated|04 open, litigated=yes"
        + "|09 settled, litigated=yes|10 reopened, litigated=yes")]
    [InlineData($"{NoBands} durationBands=2", "01 open, no estimate, up to 2 months in the state|02 open, up to 2 months in the state"
        + "|05 open, over 2 months in the state|09 settled, up to 2 months in the state|10 reopened, up to 2 months in the state"
        + "|01 reopened, over 2 months in the state")]
    public void A_claim_passes_through_the_states_of_the_basis(string settings, string expected)
    {
        var space = StateSpace.From(BasisOf(settings)).Covering([Disputed]);
        var path = new List<Standing>();
        foreach (var standing in new ClaimPath(space, Disputed))
            path.Add(standing);

        var entries = path.Where((step, i) => i == 0 || step.State != path[i - 1].State);
        Assert.Equal(expected.Split('|'), entries.Select(step => $"{step.Month.Month:D2} {space.NameOf(step.State)}"));
    }

    [Fact]
    public void Duration_in_a_state_finds_a_rate_that_age_cannot()
    {
        // An estimate comes at a random age, and the claim settles in the fourth month after it.
        var random = new Random(1);
        var claims = Enumerable.Range(0, 2_000).Select(i => Claim(i, First + i % 36, 0, (age, state) => state.Outstanding == 0
            ? random.NextDouble() < 0.2 ? state with { Outstanding = 100 } : state
            : First + i % 36 + age - YearMonth.Of(state.Date) == 3 ? state.Settled(100) : state));

        var settling = Intensities(BookOf(claims, (First + 35).LastDay), $"{NoBands} durationBands=0,1,2")
            .Where(rate => rate.To.StartsWith('s') && rate.From.StartsWith('o'));

        Assert.NotEmpty(settling);
        Assert.All(settling, rate => Assert.Equal(("open, over 2 months in the state", 1), (rate.From, Math.Round(rate.Smoothed, 9))));
    }

    [Fact]
    public void An_attribute_as_a_state_gives_its_claims_their_own_value()
    {
        var random = new Random(1);
        var claims = Enumerable.Range(0, 2_000).Select(i =>
            Claim(i, First + i % 36, 100, (_, state) => random.NextDouble() < 0.2 ? state.Settled(i % 5 == 0 ? 300 : 100) : state) with
            {
                Attributes = [new((First + i % 36).FirstDay, ClaimAttributes.Of(KeyValuePair.Create("lawyer", i % 5 == 0 ? "yes" : "no")))],
            });

        var result = Reserve(BookOf(claims, (First + 35).LastDay), $"{Plain} {NoBands} stateAttribute=lawyer");

        var factors = result.Column("states", "reserve")
            .Zip(result.Column("states", "estimates"), (reserve, estimates) => reserve / estimates);
        Ladder.Close([1, 3], factors.Take(2), 0.01);
    }

    [Theory]
    [InlineData("estimateBands=100,50", "'estimateBands' must be at most 13 limits, each above the one before.")]
    [InlineData("bandwidthRule=fixed", "'bandwidthRule' fixed needs a 'bandwidth'.")]
    [InlineData("stateAttribute=colour", "has 0 values on these claims, but 'stateAttribute' needs from 1 to 14.")]
    public void A_basis_that_cannot_be_met_is_refused_by_name(string settings, string message) =>
        Assert.EndsWith(
            message, Assert.Throws<RefusalException>(() => Reserve(BookOf([Disputed], new DateOnly(2020, 12, 31)), settings)).Message);
}
