using static ClaimsLedger.Reserving.Tests.Ladder;

namespace ClaimsLedger.Reserving.Tests;

public class PeerMethodTests
{
    [Theory]
    [InlineData("genins", "exponential", "py_tail_exponential")]
    [InlineData("genins", "sherman", "py_tail_inverse_power")]
    [InlineData("genins", "weibull", "py_tail_weibull")]
    [InlineData("raa", "exponential", "py_tail_exponential")]
    [InlineData("raa", "sherman", "py_tail_inverse_power")]
    [InlineData("raa", "weibull", "py_tail_weibull")]
    public void Tail_curves_are_Pythons(string name, string curve, string key)
    {
        var (expected, result) = (Reference.Case(name, key), Reserve($"chain-ladder tail={curve}", Reference.Triangle(name)));

        var fit = Assert.Single(result.Parameters["tailFits"]!.AsArray(), row => (bool)row!["selected"]!)!;
        Close(expected.Number("parameters", "slope"), (double?)fit["slope"]);
        Close(expected.Number("parameters", "intercept"), (double?)fit["intercept"]);
        Close(expected.Number("parameters", "tail_factor"), result.Parameter("tailFactor"));
        result.Matches(expected, "ibnr", figures => figures.Reserve);
    }

    [Theory]
    [InlineData("py_bornhuetter_ferguson", "bornhuetter-ferguson lossRatio=0.45")]
    [InlineData("py_benktander", "benktander lossRatio=0.45")]
    [InlineData("py_cape_cod", "cape-cod")]
    [InlineData("py_cape_cod_decay", "cape-cod decay=0.75")]
    [InlineData("py_cape_cod_trend_decay", "cape-cod decay=0.75 lossTrend=0.05")]
    public void Exposure_methods_are_Pythons(string key, string settings)
    {
        var expected = Reference.Case("genins", key);
        var result = Reserve(
            Basis(settings).With(ExposureTable.Assumption, Published.ClarksPremium), Reference.Triangle("genins"));

        result.Matches(expected, "ultimate", figures => figures.Ultimate);
        result.Matches(expected, "ibnr", figures => figures.Reserve);
        if (result.Method == "cape-cod")
            Close(expected.Numbers("by_origin", "detrended_loss_ratio"), result.Column("expectedLosses", "expectedLossRatio"));
    }

    [Theory]
    [InlineData("mcl", "munich_sigma_mack", "munich")]
    [InlineData("mcl", "munich_sigma_fixed", "munich lastSigma=0.1")]
    [InlineData("mcl", "py_munich_sigma_mack", "munich")]
    [InlineData("mcl", "py_munich_sigma_loglinear", "munich sigmaRule=log-linear")]
    [InlineData("usaa", "munich_sigma_mack", "munich")]
    [InlineData("usaa", "munich_sigma_loglinear", "munich sigmaRule=log-linear")]
    [InlineData("usaa", "py_munich_sigma_mack", "munich")]
    [InlineData("usaa", "py_munich_sigma_loglinear", "munich sigmaRule=log-linear")]
    public void Munich_is_the_peers(string name, string key, string settings)
    {
        var expected = Reference.Case($"{name}-paid", key);
        Triangle[] triangles = [Reference.Triangle($"{name}-paid"), Reference.Triangle($"{name}-incurred", Measure.Incurred)];

        foreach (var measure in new[] { "paid", "incurred" })
        {
            var result = Reserve($"{settings} measure={measure}", triangles);
            result.Matches(expected, $"ultimate_{measure}", figures => figures.Ultimate);
            var side = result.Parameters[measure]!;
            Close(expected.Number("parameters", $"lambda_{measure}"), (double?)side["lambda"]);
            foreach (var figure in expected["by_development"] is null ? [] : new[] { "factor", "sigma", "rho" })
            {
                Close(
                    expected.Numbers("by_development", $"{figure}_{measure}"),
                    side["ages"]!.AsArray().Select(age => (double?)age![figure]).OfType<double>());
            }
        }
    }
}
