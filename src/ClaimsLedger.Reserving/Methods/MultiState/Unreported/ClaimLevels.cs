using MathNet.Numerics;

namespace ClaimsLedger.Reserving;

/// <summary>
/// The number of claims to expect of each origin month. The newest origins have reported too few to gross up, so each
/// borrows from those before it, by a Poisson-gamma filter that discounts the past. The discount is not chosen: each is
/// weighted by how well it has predicted the next origin, so a steady book has a long memory and a changing one a short.
/// </summary>
internal sealed class ClaimLevels
{
    private static readonly double[] Discounts = [0.1, 0.3, 0.5, 0.7, 0.8, 0.9, 0.95, 0.98];

    public ClaimLevels(ReportCounts counts, ReportingPattern pattern, Recency recency)
    {
        double[] reported = [.. counts.ByOrigin.Select(row => row.Sum())];
        double[] seen = [.. reported.Select((_, row) => pattern.SeenShare(row))];
        double[] weights = [.. reported.Select((_, row) => recency.Decay(counts.First + row))];
        var filters = Array.ConvertAll(Discounts, discount => Filter(reported, seen, weights, discount));
        var best = filters.Max(filter => filter.LogLikelihood);
        var odds = Array.ConvertAll(filters, filter => Math.Exp(filter.LogLikelihood - best));
        var total = odds.Sum();

        Means = new double[reported.Length];
        var squares = new double[reported.Length];
        for (var i = 0; i < filters.Length; i++)
        {
            Vectors.AddScaled(Means, filters[i].Means, odds[i] / total);
            Vectors.AddScaled(squares, filters[i].Squares, odds[i] / total);
        }

        StandardErrors = [.. squares.Select((square, row) => Math.Sqrt(Math.Max(0, square - Means[row] * Means[row])))];
    }

    /// <summary>By row of the counts.</summary>
    public double[] Means { get; }

    public double[] StandardErrors { get; }

    private static (double[] Means, double[] Squares, double LogLikelihood) Filter(
        double[] reported, double[] seen, double[] weights, double discount)
    {
        var (means, squares) = (new double[reported.Length], new double[reported.Length]);
        double shape = 0, rate = 0, logLikelihood = 0;
        for (var row = 0; row < reported.Length; row++)
        {
            // The floor keeps a claim possible after a long silence.
            (shape, rate) = (Math.Max(discount * shape, 1e-6), discount * rate);
            if (rate > 0 && seen[row] > 0)
                logLikelihood += weights[row] * NegativeBinomial(reported[row], shape, rate / seen[row]);
            (shape, rate) = (shape + reported[row], rate + seen[row]);
            if (rate > 0)
                (means[row], squares[row]) = (shape / rate, shape * (shape + 1) / (rate * rate));
        }

        return (means, squares, logLikelihood);
    }

    // The log-probability of a count, less the term that is the same for every discount.
    private static double NegativeBinomial(double count, double shape, double rate) =>
        SpecialFunctions.GammaLn(shape + count) - SpecialFunctions.GammaLn(shape)
        + shape * Math.Log(rate) - (shape + count) * Math.Log(1 + rate);
}
