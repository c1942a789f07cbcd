namespace ClaimsLedger.Reserving;

/// <summary>Panjer (1981): the distribution of the sum of a Poisson or negative binomial number of claims.</summary>
internal static class PanjerRecursion
{
    // What putting the sizes on a grid may add to the variance of the total.
    private const double GridError = 0.001;
    private const double DeviationsCovered = 25;
    private const int MostPoints = 1 << 17;
    private const int QuantilesKept = 20_000;
    private const double Huge = 1e150;

    /// <summary>The distribution of the total, or null if it is of so many claims that its moments describe it as well.</summary>
    /// <param name="sizes">Equally likely, and not negative.</param>
    /// <param name="extraVariance">Of the number of claims, beyond that of a Poisson.</param>
    public static ReserveDistribution? Total(IReadOnlyList<double> sizes, double claims, double extraVariance)
    {
        var mean = sizes.Average();
        var variance = claims * sizes.Average(size => size * size) + mean * mean * extraVariance;
        if (variance == 0 || claims == 0)
            return null;

        // Splitting a size between two points adds at most a quarter of the step squared to its square.
        var step = Math.Min(Math.Sqrt(4 * GridError * variance / claims), Math.Sqrt(variance) / 100);
        var points = (claims * mean + DeviationsCovered * Math.Sqrt(variance) + sizes.Max()) / step;
        if (points > MostPoints)
            return null;
        var probabilities = Compound(OnGrid(sizes, step), claims, extraVariance, (int)points + 2);

        var quantiles = new double[QuantilesKept];
        var (point, below) = (0, probabilities[0]);
        for (var i = 0; i < quantiles.Length; i++)
        {
            while (below < (i + 0.5) / quantiles.Length && point < probabilities.Length - 1)
                below += probabilities[++point];
            quantiles[i] = point * step;
        }

        return ReserveDistribution.FromDraws(quantiles);
    }

    /// <summary>The probabilities of the totals from 0 up, given that the total is less than <paramref name="points"/>.</summary>
    /// <param name="sizes">The probabilities of the sizes from 0 up.</param>
    public static double[] Compound(double[] sizes, double claims, double extraVariance, int points)
    {
        var a = extraVariance / (claims + extraVariance);
        var b = claims * claims / (claims + extraVariance) - a;
        var support = sizes.Index().Skip(1).Where(size => size.Item > 0).ToArray();

        // The chance of no claim underflows for a few hundred, so the recursion runs on any scale and is normalised after.
        var totals = new double[points];
        totals[0] = 1;
        for (var total = 1; total < points; total++)
        {
            var (sum, slope) = (0.0, b / total);
            foreach (var (size, probability) in support)
            {
                if (size > total)
                    break;
                sum += (a + slope * size) * probability * totals[total - size];
            }

            totals[total] = sum / (1 - a * sizes[0]);
            if (totals[total] > Huge)
                Divide(totals.AsSpan(0, total + 1), Huge);
        }

        Divide(totals, totals.Sum());
        return totals;
    }

    // Each size is shared between the points on either side, so that the mean is kept.
    private static double[] OnGrid(IReadOnlyList<double> sizes, double step)
    {
        var grid = new double[(int)(sizes.Max() / step) + 2];
        foreach (var position in sizes.Select(size => size / step))
        {
            grid[(int)position] += (1 - position % 1) / sizes.Count;
            grid[(int)position + 1] += position % 1 / sizes.Count;
        }

        return grid;
    }

    private static void Divide(Span<double> values, double by)
    {
        foreach (ref var value in values)
            value /= by;
    }
}
