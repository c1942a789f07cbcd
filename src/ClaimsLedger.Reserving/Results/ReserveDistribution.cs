using System.Globalization;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace ClaimsLedger.Reserving;

/// <summary>
/// The distribution of a reserve: simulated outcomes, a method's own curve, or a translated gamma with three given moments.
/// </summary>
public sealed class ReserveDistribution
{
    // Below this, the gamma's shape is so large that the normal is the same to plotting accuracy.
    private const double NegligibleSkewness = 0.02;

    private static readonly Dictionary<double, string> UsualKeys = CommonAssumptions.Quantiles.Default.ToDictionary(p => p, Spelt);

    private readonly double[]? sortedDraws;

    private ReserveDistribution(double mean, double variance, double thirdMoment, double[]? sortedDraws)
    {
        Mean = mean;
        Variance = variance;
        ThirdMoment = thirdMoment;
        this.sortedDraws = sortedDraws;
    }

    public double Mean { get; }

    public double Variance { get; }

    /// <summary>The third central moment.</summary>
    public double ThirdMoment { get; }

    public double StandardDeviation => Math.Sqrt(Variance);

    public double Skewness => Variance > 0 ? ThirdMoment / Variance / StandardDeviation : 0;

    private double Shape => 4 / (Skewness * Skewness);

    private JohnsonSu? Curve { get; init; }

    internal static ReserveDistribution FromShape(double mean, double standardError, JohnsonSu curve) =>
        new(mean, standardError * standardError, curve.Skewness * Math.Pow(standardError, 3), null) { Curve = curve };

    internal static ReserveDistribution FromMoments(double mean, double variance, double thirdMoment) =>
        new(mean, Math.Max(variance, 0), thirdMoment, null);

    /// <summary>
    /// For a method that gives only a standard error: a gamma. A reserve that is smaller than its error can well be
    /// negative, so from there the skewness falls again, to a normal where the reserve is zero or less.
    /// </summary>
    internal static ReserveDistribution FromStandardError(double mean, double standardError)
    {
        var skewness = mean > 0 ? 2 * Math.Min(mean, standardError) / Math.Max(mean, standardError) : 0;
        return FromMoments(mean, standardError * standardError, skewness * Math.Pow(standardError, 3));
    }

    /// <summary>Takes over <paramref name="draws"/>, and sorts them in place.</summary>
    internal static ReserveDistribution FromDraws(double[] draws)
    {
        RadixSort.Sort(draws);
        return FromSortedDraws(draws);
    }

    /// <summary>The distribution of this reserve times a factor of zero or more.</summary>
    internal ReserveDistribution Scaled(double factor) => new(
        factor * Mean,
        factor * factor * Variance,
        factor * factor * factor * ThirdMoment,
        sortedDraws?.Select(draw => factor * draw).ToArray())
    { Curve = Curve };

    /// <summary>The distribution of the sum of independent reserves.</summary>
    internal static ReserveDistribution Sum(IReadOnlyList<ReserveDistribution> parts)
    {
        var uncertain = parts.Where(part => part.Variance > 0).ToList();
        if (uncertain.Count == 0
            || uncertain.Exists(part => part.sortedDraws is null || part.sortedDraws.Length != uncertain[0].sortedDraws!.Length))
        {
            return FromMoments(parts.Sum(part => part.Mean), parts.Sum(part => part.Variance), parts.Sum(part => part.ThirdMoment));
        }

        var sums = new double[uncertain[0].sortedDraws!.Length];
        Array.Fill(sums, parts.Except(uncertain).Sum(part => part.Mean));
        var random = new SeededRandom(seed: 0);
        foreach (var part in uncertain)
        {
            // Shuffling pairs the parts' draws at random, though each segment was simulated from the same seed.
            random.Shuffle(sums);
            for (var i = 0; i < sums.Length; i++)
                sums[i] += part.sortedDraws![i];
        }

        return FromDraws(sums);
    }

    /// <summary>The same mean and shape, with each outcome this many times as far from the mean.</summary>
    internal ReserveDistribution Spread(double factor) => new(
        Mean,
        Variance * factor * factor,
        ThirdMoment * factor * factor * factor,
        sortedDraws is null ? null : Array.ConvertAll(sortedDraws, draw => Mean + factor * (draw - Mean)))
    { Curve = Curve };

    /// <summary>The amount that is enough with this <paramref name="probability"/>.</summary>
    /// <exception cref="ArgumentOutOfRangeException">It is not strictly between 0 and 1.</exception>
    public double Quantile(double probability)
    {
        RequireProbability(probability);
        return sortedDraws is null
            ? OfCurve(probability).Quantile
            : SortedArrayStatistics.QuantileCustom(sortedDraws, probability, QuantileDefinition.R7);
    }

    /// <summary>The mean of the worst outcomes, those beyond the quantile at this <paramref name="probability"/>.</summary>
    /// <exception cref="ArgumentOutOfRangeException">It is not strictly between 0 and 1.</exception>
    public double TailValueAtRisk(double probability)
    {
        RequireProbability(probability);
        if (sortedDraws is null)
            return OfCurve(probability).TailValue;

        // The draw that straddles the quantile counts in part.
        var count = (1 - probability) * sortedDraws.Length;
        var whole = Math.Min((int)count, sortedDraws.Length - 1);
        var sum = (count - whole) * sortedDraws[^(whole + 1)];
        foreach (var draw in sortedDraws.AsSpan(^whole))
            sum += draw;
        return sum / count;
    }

    /// <summary>The quantiles by their probabilities as text, as a result lists them.</summary>
    internal IReadOnlyDictionary<string, double> Quantiles(IEnumerable<double> probabilities) =>
        probabilities.Order().DistinctBy(Key).ToDictionary(Key, Quantile);

    /// <summary>The probability that <paramref name="amount"/> is enough.</summary>
    public double ProbabilityUpTo(double amount)
    {
        if (sortedDraws is not null)
            return SortedArrayStatistics.EmpiricalCDF(sortedDraws, amount);
        if (Variance == 0)
            return amount >= Mean ? 1 : 0;
        var standardised = (amount - Mean) / StandardDeviation;
        if (Curve is not null)
            return Curve.ProbabilityUpTo(standardised);
        if (Math.Abs(Skewness) < NegligibleSkewness)
            return Normal.CDF(0, 1, standardised);
        var below = SpecialFunctions.GammaLowerRegularized(
            Shape, Math.Max(0, Shape + Math.Sign(Skewness) * standardised * Math.Sqrt(Shape)));
        return Skewness > 0 ? below : 1 - below;
    }

    internal static ReserveDistribution FromSortedDraws(double[] draws)
    {
        // Equal draws have no variance at all, which a rounded mean would give them.
        if (draws[0] == draws[^1])
            return new(draws[0], 0, 0, draws);

        var (mean, squares, cubes) = (draws.Average(), 0.0, 0.0);
        foreach (var draw in draws)
            (squares, cubes) = (squares + (draw - mean) * (draw - mean), cubes + (draw - mean) * (draw - mean) * (draw - mean));
        return new(mean, squares / (draws.Length - 1), cubes / draws.Length, draws);
    }

    /// <summary>The figures with the quantile and the tail value at risk at each probability.</summary>
    internal ReserveFigures Describe(ReserveFigures figures, IReadOnlyList<double> probabilities)
    {
        var (quantiles, tailValues) =
            (new Dictionary<string, double>(probabilities.Count), new Dictionary<string, double>(probabilities.Count));
        foreach (var probability in probabilities.Order())
        {
            var key = Key(probability);
            (quantiles[key], tailValues[key]) = sortedDraws is null
                ? OfCurve(probability)
                : (Quantile(probability), TailValueAtRisk(probability));
        }

        return figures with { Quantiles = quantiles, TailValueAtRisk = tailValues };
    }

    /// <summary>A probability as a result lists it.</summary>
    internal static string Key(double probability) => UsualKeys.GetValueOrDefault(probability) ?? Spelt(probability);

    private static void RequireProbability(double probability)
    {
        if (probability is not (> 0 and < 1))
            throw new ArgumentOutOfRangeException(nameof(probability), probability, "A probability must be above 0 and below 1.");
    }

    private static string Spelt(double probability) => ((decimal)probability).ToString(CultureInfo.InvariantCulture);

    private (double Quantile, double TailValue) OfCurve(double probability) => Curve is null
        ? OfGamma(probability)
        : (Mean + StandardDeviation * Curve.Quantile(probability), Mean + StandardDeviation * Curve.TailValue(probability));

    private (double Quantile, double TailValue) OfGamma(double probability)
    {
        var (skewness, deviation) = (Skewness, StandardDeviation);
        if (Math.Abs(skewness) < NegligibleSkewness)
        {
            var z = Normal.InvCDF(0, 1, probability);
            return (Mean + deviation * z, Mean + deviation * Normal.PDF(0, 1, z) / (1 - probability));
        }

        // With negative skewness the gamma is mirrored. A tiny shape can put its quantile below the smallest double.
        var (shape, below) = (4 / (skewness * skewness), skewness > 0 ? probability : 1 - probability);
        var gamma = GammaQuantile.Of(shape, below);
        var excess = gamma < 1e-100 ? shape * below : GammaQuantile.DensityTimesValue(shape, gamma);
        var scale = deviation / Math.Sqrt(shape);
        return (Mean + scale * Math.Sign(skewness) * (gamma - shape), Mean + scale * excess / (1 - probability));
    }
}
