namespace ClaimsLedger.Reserving;

/// <summary>
/// The over-dispersed Poisson model's prediction error by the delta method, which is what a GLM gives. The bootstrap
/// comes close to it unless the reserve is far from linear in the cells, so it is shown as a check.
/// </summary>
internal sealed class OdpAnalyticError
{
    private readonly OdpModel model;
    private readonly double[][] paths;
    private readonly double[] opening;
    private readonly double[] closing;

    /// <param name="paths">For each origin its latest value, each later age and its ultimate.</param>
    public OdpAnalyticError(OdpModel model, double[][] paths)
    {
        (this.model, this.paths) = (model, paths);
        (opening, closing) = (new double[model.Development.Cells.Ages], new double[model.Development.Cells.Ages]);
        foreach (var (row, linked) in model.Fitted.Zip(model.Linked))
        {
            var cumulative = 0.0;
            for (var age = 0; age < row.Length; age++)
            {
                opening[age] += linked[age] ? cumulative : 0;
                cumulative += row[age];
                closing[age] += linked[age] ? cumulative : 0;
            }
        }
    }

    public double OfTotal() => Of([.. Enumerable.Range(0, paths.Length)]);

    /// <summary>The error of the sum of these origins' reserves.</summary>
    public double Of(params int[] origins)
    {
        // How much the reserve moves with each origin's latest value, and with the logarithm of the factor into each age.
        var (byLatest, byFactor) = (new double[paths.Length], new double[opening.Length]);
        var variance = 0.0;
        foreach (var origin in origins.Where(origin => paths[origin][0] != 0))
        {
            var path = paths[origin];
            byLatest[origin] = path[^1] / path[0] - 1;
            for (var age = model.Fitted[origin].Length; age < byFactor.Length; age++)
                byFactor[age] += path[^1];
            variance += path.Zip(path.Skip(1), (from, to) => Math.Abs(to - from)).Sum();
        }

        foreach (var (origin, row) in model.Fitted.Index())
        {
            // An increment is in the closing sum of its own age, and in both sums of every later one.
            var slope = byLatest[origin];
            for (var age = row.Length - 1; age >= 0; age--)
            {
                var counts = model.Linked[origin][age] && opening[age] != 0 && closing[age] != 0;
                slope += counts ? byFactor[age] / closing[age] : 0;
                variance += Math.Abs(row[age]) * slope * slope;
                slope -= counts ? byFactor[age] / opening[age] : 0;
            }
        }

        return Math.Sqrt(model.Scale * variance);
    }
}
