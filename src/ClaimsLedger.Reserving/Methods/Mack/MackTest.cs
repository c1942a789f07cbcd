using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace ClaimsLedger.Reserving;

/// <summary>A test of one of the chain ladder's assumptions, from Mack (1994), on the link ratios that are used.</summary>
/// <param name="Confidence">The chance that the statistic is between the bounds if the assumption holds.</param>
internal sealed record MackTest(double Statistic, double Mean, double Variance, double Confidence)
{
    public double Lower => Mean - HalfWidth;

    public double Upper => Mean + HalfWidth;

    public bool Rejected => Statistic < Lower || Statistic > Upper;

    private double HalfWidth => Normal.InvCDF(0, 1, (1 + Confidence) / 2) * Math.Sqrt(Variance);

    /// <summary>Appendix H: do the ratios of a diagonal lie mostly on one side of their ages' medians? Null with too few.</summary>
    public static MackTest? CalendarYear(DevelopmentPattern pattern)
    {
        var sides = pattern.Steps.SelectMany((step, age) =>
        {
            var ratios = RatiosOf(step);
            var median = ratios.Values.Median();
            return ratios.Where(link => link.Value != median)
                .Select(link => (Diagonal: pattern.Triangle.MonthsTo(link.Key, age), IsLarge: link.Value > median));
        });

        double statistic = 0, mean = 0, variance = 0;
        foreach (var diagonal in sides.GroupBy(link => link.Diagonal).Where(diagonal => diagonal.Count() > 1))
        {
            var (n, large) = (diagonal.Count(), diagonal.Count(link => link.IsLarge));
            var central = Binomial.PMF(0.5, n - 1, (n - 1) / 2) / 2;
            var expected = n / 2.0 - central * n;
            statistic += Math.Min(large, n - large);
            mean += expected;
            variance += n * (n - 1) * (0.25 - central) + expected - expected * expected;
        }

        return variance > 0 ? new(statistic, mean, variance, 0.95) : null;
    }

    /// <summary>Appendix G: is an origin's ratio correlated in rank with its next? Null with too few.</summary>
    public static MackTest? Correlation(DevelopmentPattern pattern)
    {
        double sum = 0, weight = 0;
        var ratios = pattern.Steps.Select(RatiosOf).ToList();
        foreach (var (earlier, later) in ratios.Zip(ratios.Skip(1)))
        {
            int[] origins = [.. earlier.Keys.Where(later.ContainsKey)];
            var (x, y) = (Array.ConvertAll(origins, origin => earlier[origin]), Array.ConvertAll(origins, origin => later[origin]));
            if (x.Distinct().Count() < 2 || y.Distinct().Count() < 2)
                continue;
            sum += (origins.Length - 1) * MathNet.Numerics.Statistics.Correlation.Spearman(x, y);
            weight += origins.Length - 1;
        }

        // Mack asks for 50%, so that a correlation in only part of the triangle is noticed.
        return weight > 0 ? new(sum / weight, 0, 1 / weight, 0.5) : null;
    }

    private static Dictionary<int, double> RatiosOf(DevelopmentStep step) =>
        step.Links.Where(link => link.ShowsVariance).ToDictionary(link => link.Origin, link => link.To / link.From);
}
