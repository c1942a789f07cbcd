using ClaimsLedger.Claims;
using static ClaimsLedger.Reserving.Tests.Ladder;

namespace ClaimsLedger.Reserving.Tests;

public class PaidAndCaseTests
{
    private const string Method = "paid-and-case";

    private static readonly Triangle Payments = Paid("1000 1810 2190 2405 2470 | 1100 1890 2350 2540 | 950 1760 2100 | 1200 2090 | 1150");

    private static readonly Triangle Reported =
        Incurred("2100 2400 2520 2560 2570 | 2250 2500 2650 2700 | 1950 2300 2380 | 2500 2800 | 2400");

    // From a separate program that was written from the formulas.
    [Theory]
    [InlineData(true, true, 6000.75, 1534.66, 5989.39, 0.64234)]
    [InlineData(true, false, 6064.32, 1550.07, 6054.78, 0.64483)]
    [InlineData(false, true, 5934.74, 2515.20, 5934.74, 0.76049)]
    [InlineData(false, false, 6008.98, 2542.72, 6008.98, 0.75682)]
    public void It_gives_the_check_values(bool incurred, bool premium, double toLastAge, double error, double reserve, double misfit)
    {
        var result = Meyers.Hundred.Single(company => company.Name == "comauto 353").Reserve(Method, incurred, premium);

        Assert.Equal(reserve, result.Total.Reserve, tolerance: 0.006);
        Assert.Equal(toLastAge, result.Total.Reserve - result.Total.CaseAtLastAge!.Value, tolerance: 0.006);
        Assert.Equal(error, result.Total.StandardError!.Value, tolerance: 0.006);
        Assert.Equal(misfit, result.Parameter("misfit"), tolerance: 6e-6);
    }

    [Theory]
    [InlineData(Method)]
    [InlineData("compare simulations=50")]
    public void On_Meyers_hundred_it_is_accurate_and_its_range_holds(string settings)
    {
        var (error, distance, held) = Meyers.Score(company =>
        {
            var result = company.Reserve(settings);
            var mean = result.Total.Ultimate - result.Total.CaseAtLastAge!.Value;
            return (mean, result.Distribution!.ProbabilityUpTo(result.Total.Reserve + company.Outcome - mean));
        });

        Assert.InRange(error, 0, 3.6);
        Assert.InRange(distance, 0, 13.6);
        Assert.InRange(held, 88, 96);
    }

    [Theory]
    [InlineData("mack", 58, 70)]
    [InlineData("mack measure=incurred", 50, 70)]
    [InlineData("bootstrap simulations=1000", 55, 75)]
    public void The_chain_ladders_ranges_hold_far_less_often_than_they_say(string settings, int least, int most)
    {
        var score = Meyers.Score(company =>
        {
            var result = company.Reserve(settings);
            return (result.Total.Ultimate, result.Distribution!.ProbabilityUpTo(company.Outcome - (double)result.Total.Paid!));
        });

        TestContext.Current.TestOutputHelper!.WriteLine($"{settings}: {score}");
        Assert.InRange(score.Held, least, most);
    }

    [Fact]
    public void Its_quantiles_are_those_of_a_curve_with_its_mean_error_and_skewness()
    {
        var result = Reserve(Method, Payments, Reported);
        var distribution = result.Distribution!;
        double[] outcomes = [.. Enumerable.Range(0, 200_000).Select(i => distribution.Quantile((i + 0.5) / 200_000))];
        double Moment(int power) => outcomes.Average(outcome => Math.Pow(outcome - result.Total.Reserve, power));

        Close(result.Total.Reserve, outcomes.Average(), 1e-4);
        Close(result.Total.StandardError!.Value, Math.Sqrt(Moment(2)), 1e-3);
        Close(distribution.ThirdMoment, Moment(3), 0.03);
        Close(outcomes[180_000..].Average(), result.Total.TailValueAtRisk!["0.9"], 1e-4);
        Close(0.95, distribution.ProbabilityUpTo(result.Total.Quantiles!["0.95"]));
    }

    [Fact]
    public void A_tail_develops_what_is_incurred_at_the_last_age_and_is_paid_after_it()
    {
        var (plain, longer) = (Reserve(Method, Payments, Reported), Reserve(Method + " tail=1.05", Payments, Reported));

        Close(plain.Origins.Select(origin => 1.05 * origin.Ultimate), longer.Origins.Select(origin => origin.Ultimate));
        Close(100, plain.Origins[0].CaseAtLastAge);
        Close(100, plain.Origins[0].Reserve);
        Close(longer.Total.Reserve, longer.CashFlows.Sum(flow => flow.Amount));
        Assert.True(longer.Total.StandardError > plain.Total.StandardError);
        Assert.All(
            plain.Origins, origin => Assert.InRange(origin.StandardError!.Value, 0.15 * origin.Reserve, plain.Total.StandardError!.Value));
    }

    [Theory]
    [InlineData("more origins than ages")]
    [InlineData("more ages than origins")]
    [InlineData("early diagonals missing")]
    public void On_other_shapes_it_finds_a_steady_pattern(string shape)
    {
        decimal[] paidShares = [0.3m, 0.55m, 0.75m, 0.87m, 0.95m, 1], incurredShares = [0.7m, 0.85m, 0.93m, 0.97m, 0.99m, 1];
        var (origins, diagonals) = shape switch { "more origins than ages" => (9, 9), "more ages than origins" => (4, 6), _ => (6, 6) };
        var firstKnown = shape == "early diagonals missing" ? 3 : 0;
        Triangle Steady(Measure measure, decimal[] shares) => Of(
            measure,
            [
                .. Enumerable.Range(0, origins).Select(i => shares.Take(diagonals - i)
                    .Select((share, j) => i + j < firstKnown ? null : (decimal?)(share * (1000 + 50 * i))).ToArray()),
            ]);

        var result = Reserve(Method, Steady(Measure.Paid, paidShares), Steady(Measure.Incurred, incurredShares));

        Close(Enumerable.Range(0, origins).Select(i => 1000.0 + 50 * i), result.Origins.Select(origin => (double?)origin.Ultimate), 0.01);
    }

    [Theory]
    [InlineData("2024-12-31", "grain=quarter")]
    [InlineData("2024-12-31", "grain=month")]
    [InlineData("2024-06-30", "grain=quarter")]
    [InlineData("2024-06-30", "earned=true")]
    [InlineData("2024-08-31", "earned=true developmentGrain=quarter")]
    [InlineData("2024-08-17", "earned=true")]
    [InlineData("2024-12-31", "historyFrom=2022-12-31")]
    [InlineData("2024-06-30", "historyFrom=2022-03-31 earned=true")]
    public void At_any_grain_and_date_it_reserves_what_a_steady_book_owes(string date, string settings)
    {
        // Each month's claim is estimated at 2,400 and pays 100 a month, so the open ones owe 100 (23 + 22 + ... + 1).
        var asOf = Selection.ParseDate(date);
        var events = Enumerable.Range(0, 84).SelectMany(month => SteadyClaim(new YearMonth(2018, 1) + month));
        var book = Book.Of(ClaimFold.FoldAll(events), new Selection { AsOf = asOf }, asOf);

        var result = ReserveAnalysis.Reserve(book, Basis($"{Method} {settings}"), TestContext.Current.CancellationToken);

        Close(27_600, result.Total.Reserve, 0.06);
        Close(result.Total.Reserve, result.CashFlows.Sum(flow => flow.Amount));
        Assert.Equal(
            book.Pooled().GetTriangle(Measure.Paid, Basis($"{Method} {settings}")).Origins, result.Origins.Select(origin => origin.Origin));
    }

    [Fact]
    public void Ages_before_the_first_valuation_change_nothing()
    {
        var late = Reserve(Method, Paid("_ 100 180 210 220 | _ 110 190 230 | _ 95 170 | _ 120"));

        Close(Reserve(Method, Paid("100 180 210 220 | 110 190 230 | 95 170 | 120")).Total.Reserve, late.Total.Reserve);
        Close(late.Total.Reserve, late.CashFlows.Sum(flow => flow.Amount));
    }

    [Theory]
    [InlineData("5 9 | 7", "too-little-history")]
    [InlineData("_ _ 9 | _ 8 | 7", "no-development")]
    [InlineData("-5 -9 -9 | -7 -8 | -1", "no-claims")]
    public void What_it_cannot_fit_is_refused(string rows, string code) => Assert.Equal(code, Refusal(Method, Paid(rows)).Code);

    [Fact]
    public void A_triangle_that_is_too_large_is_refused_before_any_work()
    {
        var large =
            Of(Measure.Paid, [.. Enumerable.Range(0, 120).Select(i => Enumerable.Range(1, 120 - i).Select(j => (decimal?)j).ToArray())]);

        Assert.Equal("limit-exceeded", Refusal(Method, large).Code);
    }

    [Fact]
    public void It_says_where_it_is_weak()
    {
        var strengthened = Incurred("1500 2000 2350 2500 2570 | 1600 2100 2500 3300 | 1450 1950 3400 | 1700 3800 | 3900");

        Assert.Contains("incurred chain ladder", Reserve(Method, Payments, strengthened).Note("methods-part"));
        Assert.DoesNotContain(Reserve(Method, Payments, Reported).Notes, note => note.Code is "methods-part" or "sparse-triangle");
        Assert.Contains("paid alone", Reserve(Method, Payments, Incurred("0 0 0 0 0 | 0 0 0 0 | 0 0 0 | 0 0 | 0")).Note("paid-alone"));
        Assert.Contains("too narrow", Reserve(Method, Paid("0 0 9 9 | 4 4 4 | 0 7 | 0")).Note("sparse-triangle"));
    }

    private static IEnumerable<ClaimEvent> SteadyClaim(YearMonth month) => Testing.ClaimScript.Events(
        $"C{month}",
        [
            $"{month}-10 occurred", $"{month}-10 reported", $"{month}-10 case-estimate-changed outstanding=2400",
            .. Enumerable.Range(0, 24).Select(later => $"{month + later}-15 paid amount=100"),
        ]);
}
