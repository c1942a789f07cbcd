using ClaimsLedger.Claims;
using MathNet.Numerics.LinearAlgebra;

namespace ClaimsLedger.Reserving;

/// <summary>One month's value of a series, on a scale on which its error is about normal.</summary>
internal readonly record struct Reading(YearMonth Month, double Value, double Variance)
{
    /// <summary>A count over its expectation, by Anscombe's square root, which holds for small counts too.</summary>
    public static Reading OfCount(YearMonth month, double actual, double expected) =>
        new(month, Math.Sqrt((actual + 0.375) / (expected + 0.375)), 0.25 / (expected + 0.375));
}

/// <summary>The most marked recent change in a monthly series, where chance does not explain it.</summary>
/// <param name="Size">By the last month, as a share of what the series would have been.</param>
/// <param name="IsGradual">It has built up since <paramref name="From"/>, and did not come at once.</param>
internal sealed record Shift(YearMonth From, double Size, bool IsGradual)
{
    private const int MonthsRead = 72;
    private const int MonthsSearched = 36;
    private const int FewestBefore = 8;
    private const int FewestForSeasons = 36;
    private const double LeastSize = 0.1;

    // The squared z-score. Six series are searched over three years, and a steady book should seldom have any finding.
    private const double Significant = 18;

    /// <summary>In square roots of a ratio, which is steady unless something changes.</summary>
    public static Shift? InRatios(IEnumerable<Reading> roots) =>
        Find(roots, hasTrend: false, (before, change) => Math.Pow(Math.Max(0, before + change) / before, 2) - 1);

    /// <summary>In logarithms of a level, which may have a trend and seasons.</summary>
    public static Shift? InLevels(IEnumerable<Reading> logs) => Find(logs, hasTrend: true, (_, change) => Math.Exp(change) - 1);

    private static Shift? Find(IEnumerable<Reading> all, bool hasTrend, Func<double, double, double> sizeOf)
    {
        Reading[] series = [.. all.TakeLast(MonthsRead)];
        if (series.Length <= FewestBefore)
            return null;
        var last = series[^1].Month;
        var noise = Robust.Dispersion([.. series.Select(reading => (reading.Value, reading.Variance))]);
        var values = Vector<double>.Build.DenseOfEnumerable(series.Select(reading => reading.Value / Math.Sqrt(reading.Variance)));

        var (best, most) = ((Shift?)null, Significant);
        foreach (var from in series.Skip(FewestBefore).Select(reading => reading.Month).Where(month => last - month < MonthsSearched))
        {
            foreach (var isGradual in from < last - 2 ? (bool[])[false, true] : [false])
            {
                double[] RowOf(Reading reading) =>
                    Array.ConvertAll(Terms(reading.Month, from, isGradual), term => term / Math.Sqrt(reading.Variance));
                var design = Matrix<double>.Build.DenseOfRowArrays(series.Select(RowOf));
                var covariance = design.TransposeThisAndMultiply(design).Inverse();
                var fit = covariance * design.TransposeThisAndMultiply(values);
                var misfit = Math.Pow((values - design * fit).L2Norm(), 2) / (series.Length - fit.Count);

                // Both measures of noise are short of a change's own effect, so each candidate is ranked by the first alone.
                var gain = fit[0] * fit[0] / covariance[0, 0] / noise;
                var size = sizeOf(fit[1], fit[0]);
                if (gain > most && gain * noise > Significant * misfit && Math.Abs(size) >= LeastSize && double.IsFinite(size))
                    (best, most) = (new Shift(from, size, isGradual), gain);
            }
        }

        return best;

        double[] Terms(YearMonth month, YearMonth from, bool isGradual)
        {
            var change = month < from ? 0 : isGradual ? (month - from + 1.0) / (last - from + 1) : 1;
            var (sine, cosine) = double.SinCosPi(month.Month / 6.0);
            return !hasTrend ? [change, 1]
                : series.Length < FewestForSeasons ? [change, 1, (month - last) / 12.0]
                : [change, 1, (month - last) / 12.0, sine, cosine];
        }
    }
}
