using ClaimsLedger.Claims;
using ClaimsLedger.Testing;

namespace ClaimsLedger.Reserving.Tests;

public class PortfolioSimulatorTests
{
    private static readonly PortfolioSimulator Simulator = new() { Seed = 7 };

    [Fact]
    public void A_seed_fixes_the_portfolio()
    {
        Assert.Equal(Simulator.Claims(200), new PortfolioSimulator { Seed = 7 }.Claims(200));
        Assert.NotEqual(Simulator.Claims(200), new PortfolioSimulator { Seed = 8 }.Claims(200));
    }

    [Fact]
    public void Events_stream_without_being_made_first() =>
        Assert.Equal(Simulator.Claim(1), Simulator.Events(long.MaxValue).Take(Simulator.Claim(1).Count));

    [Fact]
    public void Every_claim_runs_off_and_the_portfolio_has_every_feature()
    {
        var events = Simulator.Claims(2_000).ToList();
        var claims = ClaimFold.FoldAll(events);

        Assert.Equal(2_000, claims.Count(claim => claim.Hold is null && claim.Latest.Status != ClaimStatus.Open));
        Assert.Equal(4, claims.DistinctBy(claim => claim.Segment).Count());
        Assert.Equal([EventKind.Retracted], Enum.GetValues<EventKind>().Except(events.Select(e => e.Kind)));
        Assert.Contains(events, e => e is Paid { Amount: < 0 });
    }

    [Fact]
    public void A_valuation_date_cuts_the_same_portfolio()
    {
        var asOf = new DateOnly(2020, 6, 15);

        Assert.Equal(UntidyClaims.CutAt([.. Simulator.Claims(500)], asOf), (Simulator with { AsOf = asOf }).Claims(500));
    }

    [Fact]
    public void Inflation_raises_each_payment_by_its_date()
    {
        var pairs = Simulator.Claims(200).OfType<Paid>().Zip((Simulator with { Inflation = 0.1 }).Claims(200).OfType<Paid>());

        Assert.All(pairs.Where(pair => pair.First.Amount > 100), pair => Assert.Equal(
            Math.Pow(1.1, (pair.First.Date.DayNumber - Simulator.From.DayNumber) / 365.25),
            (double)(pair.Second.Amount / pair.First.Amount),
            tolerance: 0.003));
    }

    [Fact]
    public void A_catastrophe_brings_half_a_year_of_property_claims_in_a_day()
    {
        var storm = new DateOnly(2021, 10, 28);

        var struck = (Simulator with { Catastrophe = storm }).Claims(10_000).OfType<Occurred>()
            .Count(e => e.Date == storm && e.Segment == "property");

        // 2,500 property claims in ten and a half years' worth.
        Assert.InRange(struck, 85, 155);
    }
}
