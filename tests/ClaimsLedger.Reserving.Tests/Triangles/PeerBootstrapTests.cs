using System.Globalization;
using static ClaimsLedger.Reserving.Tests.Ladder;

namespace ClaimsLedger.Reserving.Tests;

public class PeerBootstrapTests
{
    // R made 100,000 draws, so with this many the difference between the two has twice the simulation error of R's.
    private const int Draws = 33_333;
    private const double ErrorOfDifference = 2;
    private const double Allowed = 4 * ErrorOfDifference;

    // R's GLM is iterated, and stops up to 1e-8 short of the figures found in exact fractions.
    private const double IteratedFit = 1e-7;

    public static MatrixTheoryData<string, string> Cases => new(Reference.Names, ["gamma", "poisson"]);

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_distribution_is_Rs_within_simulation_error(string name, string process)
    {
        var expected = Reference.Case(name, process == "gamma" ? "bootstrap_gamma" : "bootstrap_od_pois");
        var result = Reserve($"bootstrap simulations={Draws} process={process}", Reference.Triangle(name));
        var isUnstable = expected.IsFlagged("moments_unstable");

        Close(expected.Number("parameters", "scale"), result.Parameter("scale"));
        Assert.Equal(isUnstable, result.Notes.Any(note => note.Code == "unstable-moments"));
        foreach (var (probability, quantile) in expected.Numbers("parameters", "probabilities").Zip(expected.Numbers("total", "quantiles")))
        {
            var error = Math.Sqrt(probability * (1 - probability) / 100_000);
            if (!isUnstable || probability is >= 0.25 and <= 0.75)
                Assert.Equal(probability, result.Distribution!.ProbabilityUpTo(quantile), Allowed * error);
        }

        if (isUnstable)
            return;
        Assert.Equal(expected.Number("total", "mean"), result.Total.Mean!.Value, Allowed * expected.Number("total", "mean_mc_error"));
        Assert.Equal(expected.Number("total", "sd"), result.Total.StandardError!.Value, Allowed * expected.Number("total", "sd_mc_error"));
        Assert.Equal(
            expected.Number("total", "one_year_sd"), result.Total.OneYearError!.Value, Allowed * expected.Number("total", "sd_mc_error"));
        Close(
            expected.Number("total", "mean_mc_error") * Math.Sqrt(3),
            (double?)result.Parameters["simulationError"]!["mean"],
            relative: 0.03);
        Close(
            expected.Number("total", "sd_mc_error") * Math.Sqrt(3),
            (double?)result.Parameters["simulationError"]!["standardError"],
            relative: 0.15);
        foreach (var (i, origin) in result.Origins.Index())
        {
            var deviation = expected.Numbers("by_origin", "sd")[i];
            Assert.Equal(expected.Numbers("by_origin", "mean")[i], origin.Mean!.Value, Allowed * deviation / Math.Sqrt(100_000));
            Close(deviation, origin.StandardError, relative: 0.05);
            var upperQuartile = (double)expected["by_origin"]!["quantiles"]![i]![4]!;
            Assert.Equal(upperQuartile, origin.Quantiles![0.75.ToString(CultureInfo.InvariantCulture)], 0.05 * deviation + 1);
        }
    }

    [Theory]
    [InlineData("abc")]
    [InlineData("genins")]
    [InlineData("mcl-paid")]
    [InlineData("mortgage")]
    [InlineData("mw2008")]
    [InlineData("ukmotor")]
    [InlineData("usaa-paid")]
    public void The_analytic_error_is_that_of_Rs_converged_GLM(string name)
    {
        var (expected, result) = (Reference.Case(name, "odp_glm_converged"), Reserve("bootstrap simulations=2", Reference.Triangle(name)));

        Close(expected.Number("parameters", "scale"), result.Parameter("scale"), IteratedFit);
        Close(expected.Number("parameters", "degrees_of_freedom"), result.Parameter("degreesOfFreedom"));
        Close(expected.Number("total", "se"), result.Parameter("analyticError"), IteratedFit);
        Close(expected.Numbers("by_origin", "se"), result.Column("analyticErrors", "standardError"), IteratedFit);
        result.Matches(expected, "ibnr", figures => figures.Reserve);
    }

    [Fact]
    public void The_analytic_error_is_the_one_found_in_exact_fractions() => Close(
        [2330.9114553309737, 4509.067320624971],
        Reserve("bootstrap simulations=2", Reference.Triangle("usaa-paid")).Column("analyticErrors", "standardError")[1..3],
        relative: 1e-11);

    [Fact]
    public void A_bootstrap_dominated_by_a_few_draws_warns_with_its_seed_and_simulation_error()
    {
        var result = Reserve("bootstrap simulations=1000 seed=7", Reference.Triangle("mortgage"));

        var error = (double)result.Parameters["simulationError"]!["mean"]!;
        Close(result.Total.StandardError!.Value / Math.Sqrt(1000), error);
        Assert.Contains(
            FormattableString.Invariant($"seed 7, the simulation error is {error:N0}"),
            result.Note("unstable-moments"),
            StringComparison.Ordinal);
        Assert.Contains(
            FormattableString.Invariant($"formula {Reference.Case("mortgage", "odp_glm_converged").Number("total", "se"):N0}"),
            result.Note("unstable-moments"),
            StringComparison.Ordinal);
    }
}
