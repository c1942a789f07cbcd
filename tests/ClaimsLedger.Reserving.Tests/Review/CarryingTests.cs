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
        var then = BookAt(OnTheCurve(Judged), Judged);
        var opening = ReserveAnalysis.Reserve(then, basis, MonthEnd.Cancellation);

        var (_, closing) = RolledAsExpected(OnTheCurve(Judged), basis, months, times: 1);

        AssertSameUltimates(opening, closing);
        var unjudged = ReserveAnalysis.Reserve(then, Ladder.Basis("chain-ladder"), MonthEnd.Cancellation);
        Assert.NotEqual(unjudged.Total.Ultimate, opening.Total.Ultimate, 1_000.0);
    }

    [Theory]
    [InlineData("24=1.5", 3, 4)]
    [InlineData("24=1.5", 1, 12)]
    [InlineData("12=2.4,24=1.3,48=1.2", 3, 4)]
    [InlineData("36=1.3,60=1.2", 6, 4)]
    public void Factors_that_are_rolled_through_a_year_come_back_as_they_were(string factors, int months, int times)
    {
        var basis = Ladder.Basis($"chain-ladder judgedAt={Judged} factors={factors}");
        var opening = ReserveAnalysis.Reserve(BookAt(OnTheCurve(Judged), Judged), basis, MonthEnd.Cancellation);

        var (rolled, closing) = RolledAsExpected(OnTheCurve(Judged), basis, months, times);

        var carried = rolled.Get(ChosenFactor.Assumption).Select(factor => Invariant($"{factor.Age}={factor.Factor:0.#########}"));
        Assert.Equal(factors, string.Join(',', carried));
        AssertSameUltimates(opening, closing);
    }

    [Fact]
    public void A_carried_factor_that_is_changed_is_chosen_for_all_its_months()
    {
        var (march, _) = RolledAsExpected(OnTheCurve(Judged), Ladder.Basis($"chain-ladder judgedAt={Judged} factors=24=1.5"), 3, times: 1);
        var changed = march.With(ChosenFactor.Assumption, [march.Get(ChosenFactor.Assumption)[0] with { Factor = 2 }]);

        var june = CarriedBasis.To(BookAt(OnTheCurve(Judged + 6), Judged + 6).Segments, changed).Basis;

        Assert.Equal([6, 18], june.Get(ChosenFactor.Assumption).Select(factor => factor.Age));
    }

    [Fact]
    public void A_window_of_one_age_stays_with_the_nearest_step()
    {
        var basis = Ladder.Basis($"chain-ladder judgedAt={Judged} lastPeriods=5,12=2,36=3");
        List<string?> windows = [];
        foreach (var months in (int[])[3, 6, 9, 12])
        {
            basis = CarriedBasis.To(BookAt(OnTheCurve(Judged + months), Judged + months).Segments, basis).Basis;
            windows.Add((string?)basis.ToJson()["lastPeriods"]);
        }

        Assert.Equal(["5,15=2,39=3", "5,18=2,42=3", "5,9=2,33=3", "5,12=2,36=3"], windows);
    }

    [Fact]
    public void A_tail_that_is_chosen_stays_in_force_in_a_segment_with_a_tail_of_its_own()
    {
        var book = BookAt(OnTheCurve(Judged), Judged);
        var own = Basis.Parse("""{"tail": 1.1, "tails": [{"factor": 1.25}]}""");
        var basis = SegmentBases.WithOwn(Ladder.Basis("chain-ladder"), book.Segments[0].Segment!, own);

        var carried = ReserveAnalysis.Reserve(book, CarriedBasis.To(book.Segments, basis).Basis, MonthEnd.Cancellation);

        Ladder.Close(1.25 * (double)carried.Origins[0].Paid!, carried.Origins[0].Ultimate);
        Assert.Contains("in place of 'tail'", carried.Note("replaced-judgement"));
    }

    [Theory]
    [InlineData("historyFrom=2021-02-28", "2021-02")]
    [InlineData("costType=indemnity", "2022-02")]
    public void Money_that_the_view_does_not_learn_from_changes_no_carried_judgement(string view, string month)
    {
        // Either the opening balances of a migration, or expenses that all fall in one month.
        var (lump, now) = (YearMonth.Of(ClaimScript.Day($"{month}-01")), Judged + 3);
        var plain = OnTheCurve(now).Select(e => e is Paid paid ? paid with { CostType = "indemnity" } : e).ToList();
        var lumpy = view.StartsWith("history", StringComparison.Ordinal)
            ? plain.Select(e => e is Paid && e.Date < lump.FirstDay ? e with { Date = lump.FirstDay } : e)
            : [.. plain, (Paid)Payment("2020", lump, 9e6) with { EventId = "fees", CostType = "expense" }];
        var basis = Ladder.Basis($"selected judgedAt={Judged} factors=24=1.6 exclude=2021@12 {view}")
            .With("selections", """[{"weights": {"chain-ladder": 1}}]""");

        var (expected, actual) = (Value(plain), Value(lumpy));

        Ladder.Close(expected.Total.Reserve, actual.Total.Reserve, 1e-9);
        Assert.Contains("judgements-carried", actual.Codes());

        ReserveResult Value(IEnumerable<ClaimEvent> events) => ReserveAnalysis.Reserve(BookAt(events, now), basis, MonthEnd.Cancellation);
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
        var basis = Ladder.Basis($"chain-ladder judgedAt={Judged} exclude=2023@12 factors=18=1.5 lastPeriods=120=2");

        Assert.Equal(
            ["the exclusion 2023@12", "the factor 18=1.5", "the number of periods 120=2"], CarriedBasis.To(now.Segments, basis).Lapsed);
        Assert.Contains("2023@12", ReserveAnalysis.Reserve(now, basis, MonthEnd.Cancellation).Note("lapsed-judgement"));
    }

    /// <summary>At each roll, every origin has paid month by month just what the valuation before expected.</summary>
    private static (Basis Basis, ReserveResult Reserve) RolledAsExpected(IEnumerable<ClaimEvent> past, Basis basis, int months, int times)
    {
        var (events, book) = (past.ToList(), BookAt(past, Judged));
        var reserve = ReserveAnalysis.Reserve(book, basis, MonthEnd.Cancellation);
        for (var opened = Judged; opened < Judged + times * months; opened += months)
        {
            var forecast = new Forecast(book.Segments[0], basis, reserve);
            events.AddRange(
                from origin in reserve.Origins.Take(6)
                from month in Enumerable.Range(1, months)
                let amount = forecast.Within(origin.OriginKey, month) - forecast.Within(origin.OriginKey, month - 1)
                select Payment(origin.Origin!, opened + month, amount));
            book = BookAt(events, opened + months);
            var carried = CarriedBasis.To(book.Segments, basis, withPlainTail: true);
            Assert.Empty(carried.Lapsed);
            basis = carried.Basis;
            reserve = ReserveAnalysis.Reserve(book, basis, MonthEnd.Cancellation);
        }

        return (basis, reserve);
    }

    private static void AssertSameUltimates(ReserveResult opening, ReserveResult closing) => Ladder.Close(
        opening.Origins.Select(origin => origin.Ultimate), closing.Origins.Take(6).Select(origin => (double?)origin.Ultimate), 1e-6);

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
