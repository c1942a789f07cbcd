using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace ClaimsLedger.Reserving;

/// <summary>
/// Quantiles of the gamma distribution with unit scale. The library's inverse sums a series of about the square root of
/// the shape in terms several times over, which for a well-determined reserve costs more than fitting it.
/// </summary>
internal static class GammaQuantile
{
    public static double Of(double shape, double probability)
    {
        var z = Normal.InvCDF(0, 1, probability);
        var (root, z2) = (Math.Sqrt(shape), z * z);
        if (root < 1.5 + Math.Abs(z) / 4)
        {
            // Close to zero, where the library's inverse fails, the first term of the series is the whole of it.
            var small = Math.Exp((Math.Log(probability) + SpecialFunctions.GammaLn(shape + 1)) / shape);
            return small < 1e-9 ? small : SpecialFunctions.GammaLowerRegularizedInv(shape, probability);
        }

        // The Cornish-Fisher expansion, whose error falls with the fifth power of the root.
        var x = shape + z * root + (z2 - 1) / 3 + z * (z2 - 7) / (36 * root) - (z2 * (3 * z2 + 7) - 16) / (810 * shape)
            + z * (z2 * (9 * z2 + 256) - 433) / (38_880 * shape * root)
            + (z2 * (z2 * (12 * z2 - 243) - 923) + 1_472) / (204_120 * shape * shape);

        // Each of Halley's steps triples the digits, so a small one is the last that is needed.
        for (var (step, rounds) = (x, 0); shape < 500 && Math.Abs(step) > 1e-4 * x && rounds < 10; rounds++)
        {
            var newton = (SpecialFunctions.GammaLowerRegularized(shape, x) - probability) * x / DensityTimesValue(shape, x);
            step = newton / (1 - newton / 2 * ((shape - 1) / x - 1));
            x -= step;
        }

        return x;
    }

    /// <summary>Also the excess over the mean, summed over the outcomes beyond <paramref name="x"/>.</summary>
    public static double DensityTimesValue(double shape, double x) => Math.Exp(shape * Math.Log(x) - x - SpecialFunctions.GammaLn(shape));
}
