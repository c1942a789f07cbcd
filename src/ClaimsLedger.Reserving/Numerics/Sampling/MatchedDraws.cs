using MathNet.Numerics.Distributions;

namespace ClaimsLedger.Reserving;

/// <summary>Random draws with a given mean and variance, which is all that a quasi-likelihood says of a distribution.</summary>
internal static class MatchedDraws
{
    // With less spread than this, a draw is its mean to any accuracy that matters.
    private const double LargestShape = 1e12;

    // A beta this diffuse is all but a coin, and its two gammas underflow.
    private const double LeastConcentration = 0.02;

    public static bool Chance(this Random random, double probability) => random.NextDouble() < probability;

    /// <summary>A gamma, mirrored if the mean is negative.</summary>
    public static double Amount(this Random random, double mean, double variance)
    {
        var shape = mean * mean / variance;
        return shape is > 0 and < LargestShape ? mean / shape * Gamma.Sample(random, shape, 1) : mean;
    }

    /// <summary>
    /// A beta whose variance is <paramref name="dispersion"/> times mean times one less mean, or as near as a share can be.
    /// </summary>
    public static double Share(this Random random, double mean, double dispersion)
    {
        var concentration = 1 / dispersion - 1;
        if (mean is <= 0 or >= 1 || concentration >= LargestShape)
            return mean;
        if (concentration < LeastConcentration)
            return random.Chance(mean) ? 1 : 0;
        return Beta.Sample(random, mean * concentration, (1 - mean) * concentration);
    }
}
