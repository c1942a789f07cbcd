using static ClaimsLedger.Reserving.Tests.Ladder;

namespace ClaimsLedger.Reserving.Tests;

public class PaymentsPerClaimTests
{
    private static readonly Triangle Reported = Of(Measure.Reported, "80 100 100 100 | 160 200 200 | 80 100 | 240");
    private static readonly Triangle Finalised = Of(Measure.Finalised, "40 70 90 100 | 80 140 180 | 40 70 | 120");

    [Theory]
    [InlineData("chain-ladder", 31_754.43)]
    [InlineData("ppci", 26_914.07)]
    [InlineData("ppcf", 39_319.62)]
    public void Berquist_and_Shermans_auto_injury_triangles_give_the_reference_reserves(string method, double reserve)
    {
        var result = Reserve(
            method,
            Reference.Triangle("autobi-paid"),
            Reference.Triangle("autobi-reported", Measure.Reported),
            Reference.Triangle("autobi-finalised", Measure.Finalised));

        Assert.Equal(reserve, result.Total.Reserve, 0.005);
        Close(result.Total.Reserve, result.CashFlows.Sum(flow => flow.Amount));
    }

    [Theory]
    [InlineData("", 1.0)]
    [InlineData(" futureInflation=0.05", 1.05)]
    [InlineData(" pastInflation=0.1 futureInflation=0.1", 1.1)]
    public void Ppci_recovers_its_levels_and_holds_inflation_unless_a_rate_is_given(string settings, double growth)
    {
        // 5, 3, 2 and 1 a claim, at 10% a year.
        var result = Reserve("ppci" + settings, Paid("500 830 1072 1205.1 | 1100 1826 2358.4 | 605 1004.3 | 1996.5"), Reported);

        Close(0.1, result.Parameter("inflation"));
        Close([100, 200, 100, 300], result.Column("origins", "claimsIncurred"));
        Close(
            [1.331 * growth * (200 + 200 + 900), 1.331 * growth * growth * (100 + 600), 1.331 * Math.Pow(growth, 3) * 300],
            result.CashFlows.Select(flow => flow.Amount));
        Assert.Equal(settings == "", result.Notes.Any(note => note.Code == "no-future-inflation"));
    }

    [Theory]
    [InlineData("2003")]
    [InlineData("2003-12")]
    public void Inflation_may_change_at_a_break(string period)
    {
        // The same, at 10% a year and then 50% in the last.
        var paid = Paid("500 830 1072 1253.5 | 1100 1826 2552 | 605 1149.5 | 2722.5");

        var result = Reserve($"ppci inflationBreaks={period}", paid, Reported);

        Close([0.1, 0.5], result.Column("inflationRates", "rate"));
        Close(1.815 * (200 * 1 + 100 * 3 + 300 * 6), result.Total.Reserve);
        Assert.Contains("2004", Refusal("ppci inflationBreaks=2004", paid, Reported).Message);
    }

    [Fact]
    public void Yearly_origins_may_develop_by_the_half_year_and_be_valued_in_June()
    {
        // 5, 4, 3, 2 and 1 a claim, at 10% each half year.
        var paid = Halves(Paid("500 940 1303 1569.2 1715.61 | 605 1137.4 1576.63 | 732.05"));
        var reported = Halves(Of(Measure.Reported, "50 100 100 100 100 | 50 100 100 | 50"));

        var result = Reserve("ppci", paid, reported);

        Close(0.21, result.Parameter("inflation"));
        Assert.Equal(["2003-12", "2004-06", "2004-12", "2005-06"], result.CashFlows.Select(flow => flow.Period));
        Close([146.41 * (2 + 4), 146.41 * (1 + 3), 146.41 * 2, 146.41], result.CashFlows.Select(flow => flow.Amount));
        Assert.Contains("Origin 2003", result.Note("part-origin"));

        static Triangle Halves(Triangle rows) =>
            rows with { Ages = [6, 12, 18, 24, 30], Shape = new(Claims.Grain.Year, Claims.Grain.Half), AsOf = new(2003, 6, 30) };
    }

    [Fact]
    public void Ppcf_follows_operational_time_when_the_pace_of_finalisation_changes()
    {
        static double Cost(double from, double to) => (from + to) / 200 is var t ? (to - from) * Math.Exp(1 + 2 * t - t * t) : 0;
        int[][] finalised = [[20, 50, 80, 90], [30, 60, 85], [50, 80], [60]];
        var paid =
            Of(Measure.Paid, [.. finalised.Select(row => row.Prepend(0).Zip(row, (a, b) => (decimal?)Cost(a, b)).ToArray())]).Cumulated();
        Triangle[] triangles =
        [
            paid,
            Of(Measure.Reported, "100 100 100 100 | 100 100 100 | 100 100 | 100"),
            Of(Measure.Finalised, "20 50 80 90 | 30 60 85 | 50 80 | 60"),
        ];

        var result = Reserve("ppcf", triangles);

        double[] p = [160 / 400.0, 90 / 200.0, 55 / 90.0, 10 / 20.0];
        Close([1, 2, -1, 0], result.Column("coefficients", "estimate"));
        Close(p, result.Column("ages", "finalisationProbability"));
        var third = 80 + 20 * p[2];
        Close([0, Cost(85, 92.5), Cost(80, third) + Cost(third, 50 + third / 2)], result.Origins.Take(3).Select(origin => origin.Reserve));
        Assert.StartsWith("26 claims are still open", result.Note("no-tail"));
        Close(Cost(90, 95) + Cost(95, 97.5), Reserve("ppcf developBeyond=2", triangles).Origins[0].Reserve);
    }

    [Theory]
    [InlineData("1000", null)]
    [InlineData("1400", "have cost 500, .* too low")]
    [InlineData("920", "have cost 20, .* too high")]
    public void Ppcf_warns_where_its_curve_misses_the_last_claims(string lastCell, string? warning)
    {
        // 10 a claim, give or take, but for the last ten claims of the first origin.
        var paid = Paid($"410 700 900 {lastCell} | 790 1400 1800 | 400 700 | 1200");

        var note = Reserve("ppcf simulations=2", paid, Reported, Finalised).Notes.SingleOrDefault(note => note.Code == "late-misfit");

        Assert.Matches(warning ?? "^$", note?.Message ?? "");
    }

    [Fact]
    public void Payments_without_a_finalisation_are_not_lost()
    {
        // 10 a claim throughout, but the second origin paid for its 60 a year before it finalised them.
        var result = Reserve(
            "ppcf",
            Paid("400 700 900 1000 | 800 1400 1800 | 400 700 | 1200"),
            Reported,
            Of(Measure.Finalised, "40 70 90 100 | 80 80 180 | 40 70 | 120"));

        Close([Math.Log(10), 0, 0, 0], result.Column("coefficients", "estimate"));
        Assert.Contains("origin 2002 at age 24", result.Note("paid-without-finalisations"));
    }

    [Fact]
    public void An_age_of_recoveries_is_forecast_at_its_average()
    {
        var result = Reserve("ppci", Paid("500 800 700 700 | 1000 1600 1400 | 500 800 | 1500"), Reported);

        Close([0, 0, -100, 300 * (3 - 1)], result.Origins.Select(origin => origin.Reserve));
        Assert.Contains("age 36", result.Note("negative-age"));
        Assert.Contains("origin 2001 at age 36", result.Note("negative-increment"));
    }

    [Fact]
    public void Missing_diagonals_leave_the_fit_to_the_increments_that_exist()
    {
        var result = Reserve(
            "ppci", Paid("_ _ 1000 1100 | _ 1600 2000 | 500 800 | 1500"), Of(Measure.Reported, "_ _ 100 100 | _ 200 200 | 80 100 | 240"));

        Close(200 * 1 + 100 * 3 + 300 * 6, result.Total.Reserve);
    }

    [Fact]
    public void One_origin_cannot_tell_inflation_from_age_and_says_so()
    {
        var result = Reserve("ppci", Paid("500 800"), Of(Measure.Reported, "80 100"));

        Assert.Contains("'inflation' cannot be told apart from 'age 12'", result.Note("aliased-term"));
        Assert.Contains("as many terms", result.Note("no-standard-error"));
        Assert.Null(result.Total.StandardError);
    }

    [Fact]
    public void A_young_origin_with_no_claim_yet_is_named() =>
        Assert.Contains(
            "origin 2003", Reserve("ppci", Paid("5 8 9 | 6 9 | 0"), Of(Measure.Reported, "1 2 2 | 1 2 | 0")).Note("zero-latest"));

    [Theory]
    [InlineData("40 70 65 100 | 80 140 180 | 40 70 | 120", "negative-finalisations", "origin 2001 at age 36")]
    [InlineData("40 70 90 100 | 80 140 230 | 40 70 | 120", "finalised-over-reported", "origin 2002 at age 36")]
    [InlineData("40 70 60 100 | 80 140 130 | 40 70 | 120", "probability-out-of-range", "age 36")]
    public void Counts_that_cannot_be_right_are_named(string finalised, string code, string where)
    {
        var paid = Paid("400 700 900 1000 | 800 1400 1800 | 400 700 | 1200");

        Assert.Contains(where, Reserve("ppcf", paid, Reported, Of(Measure.Finalised, finalised)).Note(code));
        Assert.Empty(Reserve("ppcf", paid, Reported, Finalised).Notes);
    }

    [Fact]
    public void The_spike_in_Taylor_and_Xus_company_38733_is_named()
    {
        // Their finalisations, without the last two years. They print no reported counts, so each origin has its finalised and 50.
        var finalised = Of(
            Measure.Finalised,
            "2057 1520 84 18 27 1 14 7 | 3524 834 111 64 7 13 10 282 | 4438 836 178 6 24 15 4 4 | 4577 821 111 62 30 18 3").Cumulated();
        var reported = finalised with { Values = [.. finalised.Values.Select(row => row.Select(_ => row[^1] + 50).ToArray())] };

        var note = Assert.Single(CountChecks.OfFinalised(new(reported), new(finalised)));

        Assert.EndsWith(": origin 2002 at age 96.", note.Message);
    }
}
