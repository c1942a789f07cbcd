using ClaimsLedger.Claims;
using ClaimsLedger.Testing;
using static System.FormattableString;

namespace ClaimsLedger.Reserving.Tests;

/// <summary>Six origins of different sizes that follow one curve, judged at the end of 2023.</summary>
public class CarryingTests
{
    private static readonly YearMonth Judged = new(2023, 12);

    public static TheoryData<string, int> Rolls => new MatrixTheoryData<string, int>(
        ["factors=12=2.4", "factors=24=1.5,36=1.05,60=1.2", "tail=1.15", "factors=12=1.6,60=1.01 tail=1.3 average=simple"], [1, 3, 12, 15]);

    [Theory]
    [MemberData(nameof(Rolls))]
    public void Claims_that_develop_as_expected_move_no_ultimate(string judgements, int months)
    {
        var basis = Ladder.Basis($"chain-ladder judgedAt={Judged} {judgements}");
        var past = OnTheCurve(Judged).ToList();
        var then = BookAt(past, Judged);
        var opening = ReserveAnalysis.Reserve(then, basis, MonthEnd.Cancellation);
        var forecast = new Forecast(then.Segments[0], basis, opening);
        var expected = from origin in opening.Origins
                       from month in Enumerable.Range(1, months)
                       let amount = forecast.Within(origin.OriginKey, month) - forecast.Within(origin.OriginKey, month - 1)
                       select Payment(origin.Origin!, Judged + month, amount);
        var now = BookAt([.. past, .. expected], Judged + months);

        var carried = CarriedBasis.To(now.Segments, basis, withPlainTail: true);

        var closing = ReserveAnalysis.Reserve(now, carried.Basis, MonthEnd.Cancellation);
        Assert.Empty(carried.Lapsed);
        Ladder.Close(
            opening.Origins.Select(origin => origin.Ultimate), closing.Origins.Take(6).Select(origin => (double?)origin.Ultimate), 1e-6);
        var unjudged = ReserveAnalysis.Reserve(then, Ladder.Basis("chain-ladder"), MonthEnd.Cancellation);
        Assert.NotEqual(unjudged.Total.Ultimate, opening.Total.Ultimate, 1_000.0);
    }

    [Theory]
    [InlineData("2021-02", 1, 13)]
    [InlineData("2021-02", 3, 3)]
    [InlineData("2021-11", 3, 15)]
    [InlineData("2021-11", 11, 11)]
    [InlineData("2021-11", 12, 12)]
    [InlineData("2021-11", -2, 22)]
    public void An_exclusion_follows_its_movement(string spike, int months, int age)
    {
        var large = Payment("2020", YearMonth.Of(ClaimScript.Day($"{spike}-01")), 900_000) with { EventId = "large" };
        var now = BookAt([.. OnTheCurve(Judged + months), large], Judged + months);
        var basis = Ladder.Basis($"chain-ladder judgedAt={Judged} exclude=2020@12:Large");

        var result = ReserveAnalysis.Reserve(now, basis, MonthEnd.Cancellation);

        var link = Assert.Single(result.Parameters["linkRatios"]!.AsArray(), link => (bool)link!["used"]! is false)!;
        Assert.Equal(("2020", age), ((string)link["origin"]!, (int)link["age"]!));
    }

    [Fact]
    public void An_excluded_diagonal_follows_its_movement()
    {
        var backlog = Enumerable.Range(2018, 3)
            .Select(year => Payment(Invariant($"{year}"), new(2021, 2), 500_000) with { EventId = Invariant($"b{year}") });
        var now = BookAt([.. OnTheCurve(Judged + 3), .. backlog], Judged + 3);

        var carried = CarriedBasis.To(now.Segments, Ladder.Basis($"chain-ladder judgedAt={Judged} excludeDiagonal=2021"));

        Assert.Equal(["2021-03"], carried.Basis.Get(PatternRules.Diagonals));
    }

    [Fact]
    public void A_judgement_that_has_no_link_is_named()
    {
        var now = BookAt(OnTheCurve(Judged + 1), Judged + 1);
        var basis = Ladder.Basis($"chain-ladder judgedAt={Judged} exclude=2023@12 factors=18=1.5");

        Assert.Equal(["the exclusion 2023@12", "the factor 18=1.5"], CarriedBasis.To(now.Segments, basis).Lapsed);
        Assert.Contains("2023@12", ReserveAnalysis.Reserve(now, basis, MonthEnd.Cancellation).Note("lapsed-judgement"));
    }

    private static Book BookAt(IEnumerable<ClaimEvent> events, YearMonth month) =>
        MonthEnd.Book(events, new Selection { AsOf = month.LastDay });

    private static IEnumerable<ClaimEvent> OnTheCurve(YearMonth upTo)
    {
        static double Developed(int age) => 1 - Math.Exp(-Math.Pow(age / 22.0, 1.3));
        foreach (var year in Enumerable.Range(2018, 6))
        {
            var (name, start) = (Invariant($"{year}"), new YearMonth(year, 1));
            foreach (var e in ClaimScript.Events(name, $"{start}-05 occurred", $"{start}-05 reported"))
                yield return e;
            for (var age = 0; start + age <= upTo; age++)
                yield return Payment(name, start + age, 1e6 * (year - 2015) * (Developed(age + 1) - Developed(age)));
        }
    }

    private static ClaimEvent Payment(string claim, YearMonth month, double amount) =>
        ClaimScript.Events(claim, Invariant($"{month}-20 paid amount={amount:0.00}"))[0] with { EventId = $"{claim} {month}" };
}
