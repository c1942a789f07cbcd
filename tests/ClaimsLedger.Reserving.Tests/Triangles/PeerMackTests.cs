using System.Text.Json.Nodes;
using static ClaimsLedger.Reserving.Tests.Ladder;

namespace ClaimsLedger.Reserving.Tests;

public class PeerMackTests
{
    public static TheoryData<string> Triangles => [.. Reference.Names];

    public static MatrixTheoryData<string, string> TrianglesAndRules => new(Reference.Names, ["mack", "log-linear"]);

    [Theory]
    [MemberData(nameof(TrianglesAndRules))]
    public void Errors_are_the_peers(string name, string rule) =>
        AssertBothPeers(name, $"mack_sigma_{rule.Replace("-", "")}", $"mack sigmaRule={rule}");

    [Theory]
    [MemberData(nameof(TrianglesAndRules))]
    public void Errors_with_an_exponential_tail_are_the_peers(string name, string rule)
    {
        var settings = $"mack sigmaRule={rule} tail=exponential";
        if (name != "mcl-incurred")
        {
            AssertBothPeers(name, $"mack_tail_sigma_{rule.Replace("-", "")}", settings);
            return;
        }

        // Both peers misplace this tail. By hand: ln(f - 1) on periods 1, 2 and 4, carried over periods 7 to 106.
        var result = Reserve(settings, Reference.Triangle(name));
        var y = result.Column("factors", "factor").Select(factor => Math.Log(factor!.Value - 1)).ToArray();
        var slope = (-4 * y[0] - y[1] + 5 * y[3]) / 14;
        var logOfTail = Enumerable.Range(7, 100).Sum(t => Math.Log(1 + Math.Exp((y[0] + y[1] + y[3]) / 3 + slope * (t - 7.0 / 3))));
        Close(Math.Exp(logOfTail), result.Parameter("tailFactor"));
    }

    [Fact]
    public void A_given_tail_with_its_own_errors_is_Macks_1999_example() => AssertMack(
        Reserve("mack tail=1.05 tailError=0.02 tailSigma=71", Reference.Triangle("mortgage")),
        Reference.Case("mortgage", "mack_tail_given"),
        errorsByOrigin: true);

    [Theory]
    [MemberData(nameof(TrianglesAndRules))]
    public void The_one_year_error_and_its_run_off_are_Rs(string name, string rule)
    {
        var expected = Reference.Case(name, $"cdr_sigma_{rule.Replace("-", "")}");

        // Where R fell back, its figures are those of Mack's rule.
        var result = Reserve($"mack sigmaRule={(expected.IsFlagged("sigma_fallback") ? "mack" : rule)}", Reference.Triangle(name));

        result.Matches(expected, "one_year_se", figures => figures.OneYearError);
        Close(
            expected.Numbers("total", "se_by_future_year"),
            result.Parameters["errorByFutureYear"]!.AsArray().Select(error => (double?)error));
    }

    [Theory]
    [MemberData(nameof(Triangles))]
    public void The_calendar_year_and_correlation_tests_are_Rs(string name)
    {
        var parameters = Reserve("mack", Reference.Triangle(name)).Parameters;

        foreach (var (ours, theirs) in new[] { ("calendarYearTest", "calendar_year_test"), ("correlationTest", "factor_correlation_test") })
        {
            var expected = Reference.Case(name, theirs);
            foreach (var figure in new[] { "statistic", "mean", "variance", "lower", "upper" })
                Close(expected.Number("total", figure), (double?)parameters[ours]![figure]);
            Assert.Equal((bool)expected["total"]!["rejected"]!, (bool)parameters[ours]!["rejected"]!);
        }
    }

    [Theory]
    [MemberData(nameof(Triangles))]
    public void A_poor_log_linear_fit_is_noted_where_R_falls_back(string name)
    {
        var expected = Reference.Case(name, "mack_sigma_loglinear");
        var result = Reserve("mack sigmaRule=log-linear", Reference.Triangle(name));

        Close(expected.Number("parameters", "log_linear_p_value"), result.Parameter("sigmaPValue"));
        Assert.Equal(expected.IsFlagged("sigma_fallback"), result.Notes.Any(note => note.Code == "sigma-poor-fit"));
    }

    private static void AssertBothPeers(string name, string key, string settings)
    {
        var result = Reserve(settings, Reference.Triangle(name));
        if (Reference.Case(name, key) is var fromR && !fromR.IsFlagged("sigma_fallback"))
            AssertMack(result, fromR, errorsByOrigin: true);

        // Python's errors by origin are wrong on this one triangle.
        AssertMack(result, Reference.Case(name, "py_" + key), errorsByOrigin: name != "usaa-incurred");
    }

    private static void AssertMack(ReserveResult result, JsonNode expected, bool errorsByOrigin)
    {
        Close(expected.Numbers("by_development", "factor"), result.Column("factors", "factor"));
        Close(expected.Numbers("by_development", "sigma"), result.Column("sigmas", "sigma"));
        Close(expected.Numbers("by_development", "factor_se"), result.Column("sigmas", "factorError"));
        result.Matches(expected, "ultimate", figures => figures.Ultimate);
        result.Matches(expected, "ibnr", figures => figures.Reserve);
        result.Matches(expected, "se", figures => figures.StandardError, errorsByOrigin);
        result.Matches(expected, "process_se", figures => figures.ProcessError, errorsByOrigin);
        result.Matches(expected, "parameter_se", figures => figures.ParameterError, errorsByOrigin);
        foreach (var (ours, theirs) in new[] { ("tailFactor", "tail_factor"), ("tailSigma", "tail_sigma"), ("tailError", "tail_se") })
        {
            if (expected["parameters"]?[theirs] is { } figure)
                Close((double)figure, result.Parameter(ours));
        }
    }
}
