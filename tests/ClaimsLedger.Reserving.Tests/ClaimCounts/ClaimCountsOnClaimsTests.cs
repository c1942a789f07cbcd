using ClaimsLedger.Claims;
using static ClaimsLedger.Reserving.Tests.Ladder;

namespace ClaimsLedger.Reserving.Tests;

/// <summary>On claims simulated from Orr's model, with forces of 0.8, 0.4 and 0.1 and costs that average 1,000.</summary>
public class ClaimCountsOnClaimsTests
{
    private const int Claims = 20_000;
    private static readonly DateOnly Start = new(2015, 1, 1);

    [Theory]
    [InlineData("2020-12-31", "")]
    [InlineData("2020-05-10", "")]
    [InlineData("2020-05-10", " grain=quarter yearEnd=6")]
    [InlineData("2020-12-31", " developmentGrain=half fit=least-squares")]
    public void The_forces_the_unreported_claims_and_the_reserve_are_recovered(string date, string settings)
    {
        var asOf = Testing.ClaimScript.Day(date);
        var claims = Simulate(random => (0, 6 * random.NextDouble())).FindAll(claim => claim.LossDate <= asOf);

        var result = Value(claims, asOf, settings);

        Close(1, result.Parameter("reportingRate") / 0.8, 0.04);
        Close(1, result.Parameter("settlementRate") / 0.4, 0.04);
        Close(1, result.Parameter("voidRate") / 0.1, 0.08);
        Close(claims.Count, result.Parameter("ultimateClaims"), 0.02);
        var truth = (double)claims.Sum(claim => claim.Latest.Paid - (claim.StateAt(asOf)?.Paid ?? 0));
        Assert.Equal(truth, result.Total.Reserve, 3 * result.Total.StandardError!.Value);
        Assert.InRange(result.Total.StandardError.Value / truth, 0.01, 0.04);
        var nextYear =
            claims.Sum(claim => (claim.StateAt((YearMonth.Of(asOf) + 12).LastDay)?.Paid ?? 0) - (claim.StateAt(asOf)?.Paid ?? 0));
        Close((double)nextYear, result.ExpectedPayments.Where(payment => payment.MonthsAhead <= 12).Sum(payment => payment.Amount), 0.08);
    }

    [Fact]
    public void Underwriting_years_come_from_each_claims_inception_and_its_season()
    {
        // Three quarters of the business incepts in the first half of each year.
        var claims = Simulate(random =>
        {
            var inception = random.Next(6) + (random.Next(4) / 3 + random.NextDouble()) / 2;
            return (inception, inception + random.NextDouble());
        });

        var result = Value(claims, new(2020, 12, 31), " originBasis=underwriting inceptionWeights=3,1 costModel=none");

        Close(1, result.Parameter("reportingRate") / 0.8, 0.04);
        Assert.All(result.Origins, origin => Assert.Equal(Claims / 6.0, origin.Ultimate, 4 * (origin.StandardError!.Value + 55)));
        Assert.Contains("yet to occur", result.Note("unexpired-risk"));
        Assert.Contains(
            "cover",
            Assert.Throws<RefusalException>(() => Value(claims, new(2020, 12, 31), " originBasis=underwriting inceptionAttribute=cover"))
                .Message);
    }

    [Fact]
    public void A_late_catastrophe_is_missed_unless_the_basis_has_it()
    {
        // One claim in seven is from 1 December 2020, which is half of that year's.
        var claims = Simulate(random => (0, random.Next(7) == 0 ? 5 + 11 / 12.0 : 6 * random.NextDouble()));
        var truth = claims.Count(claim => claim.LossDate.Year == 2020);

        var blind = Value(claims, new(2020, 12, 31), " costModel=none");
        var told = Value(claims, new(2020, 12, 31), " costModel=none catastrophes=2020-12-01=0.5,2031-01-01=0.1");

        Assert.InRange(blind.Origins[^1].Ultimate / truth, 0.5, 0.7);
        Close(truth, told.Origins[^1].Ultimate, 0.08);
        Assert.Contains("2031-01-01", told.Note("no-such-catastrophe"));
    }

    [Fact]
    public void It_warns_only_where_slow_claims_cost_more()
    {
        var unlike = ClaimFold.FoldAll(new PortfolioSimulator { Segments = [SegmentProfile.Standard[3]] }.Claims(1000));

        Assert.Contains("understate", Value(unlike, new(2024, 12, 31), "").Note("unlike-claims"));
        Assert.Empty(Value(Simulate(random => (0, 6 * random.NextDouble())), new(2020, 12, 31), "").Notes);
    }

    private static ReserveResult Value(IReadOnlyList<ClaimHistory> claims, DateOnly asOf, string settings) => ReserveAnalysis.Reserve(
        Book.Of(claims, new Selection { AsOf = asOf }, asOf), Basis("claim-counts" + settings), TestContext.Current.CancellationToken);

    private static List<ClaimHistory> Simulate(Func<Random, (double Inception, double Loss)> occur)
    {
        var random = new SeededRandom(11);
        return [.. Enumerable.Range(0, Claims).Select(number =>
        {
            var (inception, loss) = occur(random);
            var report = loss + Wait(0.8);
            var (finalisation, isVoid, cost) = (Day(report + Wait(0.5)), random.Next(5) == 0, (decimal)Wait(0.001));
            return new ClaimHistory
            {
                ClaimId = FormattableString.Invariant($"{number}"),
                LossDate = Day(loss),
                LastEventDate = finalisation,
                Attributes = [new(Day(report), ClaimAttributes.Of(KeyValuePair.Create("inception", Day(inception).ToIso())))],
                States =
                [
                    new(Day(report), ClaimStatus.Open, 0, 0, 0),
                    new(finalisation, isVoid ? ClaimStatus.Voided : ClaimStatus.Settled, isVoid ? 0 : cost, 0, 0),
                ],
            };
        })];

        double Wait(double force) => -Math.Log(random.NextDouble()) / force;

        static DateOnly Day(double years) => Start.AddYears((int)years).AddDays((int)(years % 1 * 365));
    }
}
