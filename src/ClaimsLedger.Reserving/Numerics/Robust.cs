using MathNet.Numerics.Statistics;

namespace ClaimsLedger.Reserving;

/// <summary>Statistics that a few wild values do not move.</summary>
internal static class Robust
{
    private const double MedianOfChiSquare = 0.455;

    /// <summary>Nil if there are no values.</summary>
    public static double Median(IEnumerable<double> values) =>
        values.ToArray() is { Length: > 0 } all ? ArrayStatistics.MedianInplace(all) : 0;

    /// <summary>The median of a few values, which it leaves sorted. Nil if there are none.</summary>
    public static double SortForMedian(Span<double> values)
    {
        values.Sort();
        var middle = values.Length / 2;
        return values.IsEmpty ? 0 : values.Length % 2 == 1 ? values[middle] : (values[middle - 1] + values[middle]) / 2;
    }

    /// <summary>
    /// How many times its stated variance a series varies, and at least 1. It is read from the differences of neighbours, so a
    /// change of level does not count.
    /// </summary>
    public static double Dispersion(IReadOnlyList<(double Mean, double Variance)> series)
    {
        var squares = series.Zip(series.Skip(1), (a, b) => (a.Mean - b.Mean) * (a.Mean - b.Mean) / (a.Variance + b.Variance));
        return Math.Max(1, Median(squares) / MedianOfChiSquare);
    }
}
