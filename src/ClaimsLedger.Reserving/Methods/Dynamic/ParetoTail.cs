using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace ClaimsLedger.Reserving;

/// <summary>
/// The shape of the generalised Pareto distribution of large rises, by probability-weighted moments (Hosking and Wallis).
/// Unlike maximum likelihood, they keep the observed mean, which a reserve must, and never give an infinite one.
/// </summary>
internal sealed class ParetoTail(IEnumerable<ClaimResponse> excesses)
{
    /// <summary>From this shape on, the variance is infinite.</summary>
    public const double InfiniteVariance = 0.5;

    private const double LargeShareOfRises = 0.05;
    private const int FewestLargeRises = 30;
    private const double LightestShape = -1, HeaviestShape = 0.9;

    private readonly ClaimResponse[] largestFirst = [.. excesses.OrderByDescending(excess => excess.Value)];

    public int Count => largestFirst.Length;

    /// <summary>The size that one rise in twenty exceeds, or lower so that enough do. Infinite if rises are too few for a tail.</summary>
    public static double DefaultThreshold(IEnumerable<double> changes)
    {
        var rises = changes.Where(change => change > 0).ToArray();
        return rises.Length < 4 * FewestLargeRises
            ? double.PositiveInfinity
            : rises.Quantile(1 - Math.Max(LargeShareOfRises, (double)FewestLargeRises / rises.Length));
    }

    public static double DrawWithUnitMean(double shape, SeededRandom random)
    {
        var exponential = -Math.Log(random.NextDouble());
        return (1 - shape) * (shape == 0 ? exponential : SpecialFunctions.Expm1(shape * exponential) / shape);
    }

    /// <param name="copies">How often each claim was drawn. If empty, each counts once.</param>
    public double Shape(int[] copies)
    {
        double count = 0, sum = 0, sumTimesLarger = 0;
        foreach (var excess in largestFirst)
        {
            var weight = copies.Length == 0 ? 1 : copies[excess.Claim];
            sum += weight * excess.Value;
            sumTimesLarger += weight * excess.Value * (count + (weight - 1) / 2.0);
            count += weight;
        }

        if (count < 2)
            return 0;
        var spread = sum - 2 * sumTimesLarger / (count - 1);
        return spread > 0 ? Math.Clamp(2 - sum / spread, LightestShape, HeaviestShape) : LightestShape;
    }
}
