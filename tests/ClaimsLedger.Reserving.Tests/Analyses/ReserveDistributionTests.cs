using MathNet.Numerics.Distributions;
using static ClaimsLedger.Reserving.Tests.Ladder;

namespace ClaimsLedger.Reserving.Tests;

public class ReserveDistributionTests
{
    private static readonly double[] Probabilities = [0.00001, 0.005, 0.25, 0.5, 0.9, 0.995, 0.99999];

    [Fact]
    public void An_error_equal_to_the_mean_is_the_exponential_and_negative_skewness_mirrors_it()
    {
        var (plain, mirrored) = (ReserveDistribution.FromStandardError(100, 100), ReserveDistribution.FromMoments(-100, 1e4, -2e6));

        foreach (var p in Probabilities)
        {
            Close(-100 * Math.Log(1 - p), plain.Quantile(p));
            Close(100 - 100 * Math.Log(1 - p), plain.TailValueAtRisk(p));
            Close(100 * Math.Log(p), mirrored.Quantile(p));
            Close(100 * (p - 1 - p * Math.Log(p)) / (1 - p), mirrored.TailValueAtRisk(p), relative: 1e-6);
            Close(p, mirrored.ProbabilityUpTo(100 * Math.Log(p)));
        }
    }

    [Fact]
    public void Gamma_quantiles_invert_the_distribution_function_at_every_shape()
    {
        // The library's distribution function takes anything under 1e-15 for zero, which smaller shapes reach.
        for (var shape = 0.35; shape < 20_000; shape *= 1.3)
        {
            Assert.All(
                Probabilities, p => Assert.Equal(p, Gamma.CDF(shape, 1, GammaQuantile.Of(shape, p)), tolerance: 1e-7 * Math.Min(p, 1 - p)));
        }

        // Half the square of a normal is a gamma of shape one half.
        Close(1, GammaQuantile.Of(0.5, 1e-9) / (Math.PI / 4 * 1e-18));
    }

    [Fact]
    public void With_extreme_skewness_the_whole_mean_lies_in_the_tail()
    {
        var distribution = ReserveDistribution.FromMoments(1, 1e8, 2e16);

        Assert.Equal(0, distribution.Quantile(0.995), tolerance: 1e-6);
        Close(200, distribution.TailValueAtRisk(0.995), relative: 1e-6);
    }

    [Theory]
    [InlineData(400, 0.5)]
    [InlineData(100, 2)]
    [InlineData(25, 0.5)]
    [InlineData(1e-9, 0)]
    public void The_skewness_falls_away_once_the_reserve_is_smaller_than_its_error(double mean, double skewness) =>
        Close(skewness, ReserveDistribution.FromStandardError(mean, 100).Skewness);

    [Fact]
    public void A_negative_reserve_is_normal_and_no_error_is_certain()
    {
        var normal = ReserveDistribution.FromStandardError(-10, 2);

        Assert.Equal(-10 + 2 * 1.959964, normal.Quantile(0.975), tolerance: 1e-5);
        Assert.Equal(-10 + 2 * 2.337803, normal.TailValueAtRisk(0.975), tolerance: 1e-5);
        Assert.Equal(
            [5, 5],
            [ReserveDistribution.FromStandardError(5, 0).Quantile(0.9), ReserveDistribution.FromStandardError(5, 0).TailValueAtRisk(0.9)]);
    }

    [Fact]
    public void Draws_give_interpolated_quantiles_and_the_mean_of_the_worst()
    {
        var distribution = ReserveDistribution.FromDraws([40, 10, 30, 50, 20]);

        Close([30, 250, 35, 45, (50 + 40 + 30 / 2.0) / 2.5, 50], [
            distribution.Mean, distribution.Variance, distribution.Quantile(0.625),
            distribution.TailValueAtRisk(0.6), distribution.TailValueAtRisk(0.5), distribution.TailValueAtRisk(0.99)]);
        Assert.Equal(["0.00001", "0.123451", "0.123452"], distribution.Quantiles([0.123452, 0.123451, 0.00001, 0.123451]).Keys);
    }

    [Fact]
    public void The_radix_sort_agrees_with_the_librarys()
    {
        var random = new SeededRandom(2);
        var scattered = Enumerable.Range(0, 5_000).Select(i => GammaVariate.Normal(random) * Math.Pow(10, i % 40 - 20));
        double[] values = [0, 1, 1, double.MaxValue, -double.Epsilon, .. scattered];
        double[] expected = [.. values.Order()];

        RadixSort.Sort(values);

        Assert.Equal(expected, values);
    }
}
