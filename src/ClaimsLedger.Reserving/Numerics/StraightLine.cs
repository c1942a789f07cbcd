using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace ClaimsLedger.Reserving;

/// <summary>A least-squares line, by which factors and sigmas are carried past the ages that have data.</summary>
internal sealed record StraightLine(double Intercept, double Slope, double[] X, double[] Y)
{
    public double this[double x] => Intercept + Slope * x;

    /// <summary>Null for fewer than two points.</summary>
    public static StraightLine? Through(IEnumerable<(double X, double Y)> points)
    {
        var all = points.ToArray();
        if (all.Length < 2)
            return null;
        var (x, y) = (Array.ConvertAll(all, point => point.X), Array.ConvertAll(all, point => point.Y));
        var (intercept, slope) = Fit.Line(x, y);
        return new(intercept, slope, x, y);
    }

    /// <summary>The logarithm of each positive value against its place, counted from 1.</summary>
    public static StraightLine? LogLinear(IEnumerable<double?> values) =>
        Through(values.Index().Where(value => value.Item > 0).Select(value => (value.Index + 1.0, Math.Log(value.Item!.Value))));

    /// <summary>The chance of a slope this steep if the true one were zero. Two points are no evidence.</summary>
    public double PValue()
    {
        if (X.Length == 2 || Slope == 0)
            return 1;
        var mean = X.Average();
        var variance = X.Zip(Y, (x, y) => Math.Pow(y - this[x], 2)).Sum() / (X.Length - 2) / X.Sum(x => Math.Pow(x - mean, 2));
        return variance == 0 ? 0 : 2 * StudentT.CDF(0, 1, X.Length - 2, -Math.Abs(Slope) / Math.Sqrt(variance));
    }
}
