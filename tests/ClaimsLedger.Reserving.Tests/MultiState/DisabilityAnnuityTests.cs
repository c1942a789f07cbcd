using System.Globalization;
using ClaimsLedger.Claims;
using ClaimsLedger.Testing;
using MathNet.Numerics.Statistics;
using static ClaimsLedger.Reserving.Tests.Ledgers;

namespace ClaimsLedger.Reserving.Tests;

public sealed class DisabilityAnnuityTests
{
    private const string Immortal = "makeham=0,0,1";
    private static readonly DateOnly End = new(2019, 12, 31);

    [Fact]
    public void Beyond_the_threshold_a_claim_is_a_life_annuity_on_Makeham_mortality()
    {
        // Aged 45 at the valuation. A month is paid at its end, to one who was alive at its start.
        static double Alive(int months) =>
            Math.Exp(-0.001 * months / 12 - 0.0001 / Math.Log(1.1) * (Math.Pow(1.1, 45 + months / 12.0) - Math.Pow(1.1, 45)));
        var months = Enumerable.Range(1, 180).ToList();
        var claim = Annuitant("A", "2015-01-10", "1974-12-15", "degree=50");

        var total = Value([claim], "makeham=0.001,0.0001,1.1 interest=0.03").Total;

        var mean = months.Sum(n => Alive(n - 1));
        Ladder.Close(500 * mean, total.Reserve);
        Ladder.Close(500 * months.Sum(n => Alive(n - 1) * Math.Pow(1.03, -n / 12.0)), total.DiscountedReserve);
        Ladder.Close(500 * Math.Sqrt(months.Sum(n => (2 * n - 1) * Alive(n - 1)) - mean * mean), total.StandardError, 1e-7);
    }

    [Fact]
    public void The_technical_rate_applies_from_the_threshold_and_the_benefit_ends_at_expiry()
    {
        // 24 months old and 58 years of age: 12 payments before the threshold and 12 after it.
        var total = Value([Annuitant("A", "2017-12-10", "1961-12-15", "degree=100")], $"{Immortal} interest=0.1 technicalInterest=0.02")
            .Total;

        Ladder.Close(24_000, total.Reserve);
        Ladder.Close(Enumerable.Range(1, 12)
            .Sum(n => 1_000 * (Math.Pow(1.1, -n / 12.0) + Math.Pow(1.02, -n / 12.0) / 1.1)), total.DiscountedReserve);
    }

    [Fact]
    public void The_states_are_those_of_the_papers_figure_2()
    {
        ClaimHistory[] claims =
        [
            Annuitant("A", "2019-01-10", "1980-01-01", "other=x"),
            Annuitant("B", "2019-01-10", "1980-01-01", "degree=100", "2019-03-01 attributes-changed @degree=50"),
            Annuitant("C", "2019-01-10", "1980-01-01", "degree=100", "2019-03-01 attributes-changed @degree=0"),
            Annuitant("D", "2019-01-10", "1980-01-01", "degree=50", "2019-03-01 settled", "2019-07-01 reopened",
                "2019-07-01 attributes-changed @degree=100"),
            Annuitant("E", "2019-01-10", "1980-01-01", "degree=100", "2019-03-01 attributes-changed @dead=yes"),
            ClaimScript.History("F", "2019-01-10 occurred", "2019-01-10 reported", "2019-01-10 case-estimate-changed outstanding=77"),
        ];

        var result = Value(claims, "");

        Assert.Equal(["0%", "50%", "rehabilitated", "100% reopened", "dead"], result.Parameters["states"]!.AsArray()
            .Select(s => (string?)s!["state"]));
        Ladder.Close(result.Column("states", "reserve").Sum()!.Value + 77, result.Total.Reserve);
        Assert.Contains("(1) stand at their case estimates", result.Note("not-annuities"));
    }

    [Fact]
    public void Known_rehabilitation_gives_the_known_reserve_and_its_parameter_error_is_the_spread_over_samples()
    {
        // 3% recover in each of the first 36 months. Each insured is 50 at the report, so the rest are paid for 120 months.
        static double Expected(int age) => 1_000 * Enumerable.Range(0, 120 - age).Sum(n => Math.Pow(0.97, Math.Clamp(36 - age, 0, n)));
        var samples = Enumerable.Range(0, 60).Select(seed =>
        {
            var random = new Random(seed);
            var lives = Enumerable.Range(0, 300)
                .Select(i => (Reported: First + i % 60, Months: 1 + (int)(Math.Log(random.NextDouble()) / Math.Log(0.97)))).ToList();
            var claims = lives.Select((life, i) => Annuitant(
                i.ToString(CultureInfo.InvariantCulture),
                $"{life.Reported}-01",
                $"{life.Reported - 600}-01",
                "degree=100",
                life.Months <= 36 ? [$"{life.Reported + life.Months}-01 attributes-changed @degree=0"] : []));
            var truth = lives.Select(life => (Age: YearMonth.Of(End) - life.Reported, life.Months))
                .Where(life => life.Months > Math.Min(36, life.Age)).Sum(life => Expected(life.Age));
            var result = Value(claims, Immortal);
            Ladder.Close(result.Total.Reserve, result.CashFlows.Sum(flow => flow.Amount));
            return (Error: result.Total.Reserve / truth - 1, Stated: result.Total.ParameterError!.Value / truth);
        }).ToList();

        Assert.InRange(samples.Average(sample => sample.Error), -0.015, 0.015);
        Assert.InRange(samples.Average(sample => sample.Stated) / samples.Select(sample => sample.Error).StandardDeviation(), 0.8, 1.25);
    }

    [Fact]
    public void An_unreported_claim_is_worth_a_new_one()
    {
        // Ten losses a month, each reported two months later at the age of 59: twelve payments of 1,000.
        var claims = Enumerable.Range(0, 600).Select(i =>
            Annuitant($"C{i}", $"{First + i / 10 + 2}-01", $"{First + i / 10 + 2 - 708}-01",
                "degree=100") with
            { LossDate = (First + i / 10).FirstDay });

        var result = Value(claims, Immortal);

        Ladder.Close(20 * 12_000, result.Total.Ibnr, 1e-4);
        Ladder.Close(10 * 1_000 * 78, result.Total.Rbns);
        Ladder.Close(result.Total.Reserve, result.CashFlows.Sum(flow => flow.Amount));
    }

    [Theory]
    [InlineData("1980-01-01", "degree=150", "", "is '150', but must be a percentage from 0 to 100.")]
    [InlineData("01/02/1980", "degree=50", "", "but must be a date such as 1975-04-30, before the report.")]
    [InlineData("1980-01-01", "dead=perhaps", "", "but must be yes or no.")]
    [InlineData("1980-01-01", "degree=50", "makeham=0.001", "'makeham' must be three numbers A,B,c, with c at least 1.")]
    [InlineData("1980-01-01", "degree=50", "benefitAttribute=pension", "No claim has the attributes 'birthDate' and 'pension'.")]
    public void What_cannot_be_read_is_refused_by_name(string birth, string attribute, string settings, string message) => Assert.EndsWith(
        message, Assert.Throws<RefusalException>(() => Value([Annuitant("A", "2019-01-10", birth, attribute)], settings))
            .Message.Replace('"', '\''));

    private static ClaimHistory Annuitant(string id, string reported, string birth, string attribute, params string[] later) =>
        ClaimScript.History(id, [$"{reported} occurred", $"{reported} reported @birthDate={birth} @benefit=12000 @{attribute}", .. later]);

    private static ReserveResult Value(IEnumerable<ClaimHistory> claims, string settings) =>
        Reserve(BookOf(claims, End), $"disability-annuity {settings}");
}
