using System.Runtime.Intrinsics;

namespace ClaimsLedger.Reserving;

/// <summary>
/// Tilts a window's weights until the exposure under them is centred on its age. Like a local line, that removes the bias
/// that a slope causes where the data thins out or ends; unlike one, it cannot make a probability negative.
/// </summary>
internal static class WindowTilt
{
    // Over a half-width, in logarithms. With no limit, the oldest age would rest on its own few claims alone.
    private const double Most = 2;
    private const int NewtonSteps = 4;

    // The width is fixed, and not the processor's own, so that every processor adds in the same order.
    private const int Lanes = 4;

    public static void Centre(AgeWindow window, int age, double[] exposure)
    {
        var (first, weights, bandwidth) = window;
        var (tilt, most) = (0.0, Most / (bandwidth + 1));
        for (var step = 0; step < NewtonSteps; step++)
        {
            var (centre, spread) = MeanAndVariance(weights, exposure.AsSpan(first), first - age, Math.Exp(tilt));
            if (!(spread > 1e-9))
                break;
            var before = tilt;
            tilt = Math.Clamp(tilt - centre / spread, -most, most);
            if (tilt == before)
                break;
        }

        var (factor, ratio) = (Math.Exp(tilt * (first - age)), Math.Exp(tilt));
        for (var i = 0; i < weights.Length; i++, factor *= ratio)
            weights[i] *= factor;
    }

    /// <summary>Of the distance from the age, under weight × exposure × a factor that grows by <paramref name="ratio"/> an age.</summary>
    private static (double Mean, double Variance) MeanAndVariance(
        ReadOnlySpan<double> weights, ReadOnlySpan<double> exposure, int firstDistance, double ratio)
    {
        var factors = Vector256.Create(1, ratio, ratio * ratio, ratio * ratio * ratio);
        var (stride, distances) = (ratio * ratio * (ratio * ratio), Vector256.CreateSequence<double>(firstDistance, 1));
        Vector256<double> masses = default, firstMoments = default, secondMoments = default;
        var i = 0;
        for (; i + Lanes <= weights.Length; i += Lanes, factors *= stride, distances += Vector256.Create<double>(Lanes))
        {
            var mass = Vector256.Create(weights[i..]) * Vector256.Create(exposure[i..]) * factors;
            masses += mass;
            firstMoments += mass * distances;
            secondMoments += mass * distances * distances;
        }

        var (sum, firstMoment, secondMoment) = (Total(masses), Total(firstMoments), Total(secondMoments));
        for (var factor = factors[0]; i < weights.Length; i++, factor *= ratio)
        {
            var (mass, distance) = (weights[i] * exposure[i] * factor, (double)(firstDistance + i));
            (sum, firstMoment, secondMoment) = (sum + mass, firstMoment + mass * distance, secondMoment + mass * distance * distance);
        }

        var mean = firstMoment / sum;
        return (mean, secondMoment / sum - mean * mean);
    }

    private static double Total(Vector256<double> lanes) => lanes[0] + lanes[1] + (lanes[2] + lanes[3]);
}
