using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>A response of one claim in one cell.</summary>
internal readonly record struct ClaimResponse(int Claim, int Cell, double Value, double Weight = 1);

/// <summary>One GLM of the dynamic model, which can be refitted on any resample of the claims.</summary>
internal sealed class ClaimRegression
{
    private readonly Glm model;
    private readonly DesignMatrix everyCell;

    // Here the cell is a row of the model, which has only the cells that were observed.
    private readonly ClaimResponse[] responses;
    private readonly GlmFit? fit;

    /// <exception cref="RefusalException">The model does not converge.</exception>
    public ClaimRegression(string name, GlmFamily family, DesignMatrix everyCell, IEnumerable<ClaimResponse> responses, double penalty)
    {
        this.everyCell = everyCell;
        var rows = new OrderedDictionary<int, int>();
        this.responses = [.. responses.Select(r => r with { Cell = rows.TryAdd(r.Cell, rows.Count) ? rows.Count - 1 : rows[r.Cell] })];
        model = new Glm(name, family, everyCell.Only(rows.Keys)) { Penalty = penalty };
        (Estimate, fit) = Fit(model, copies: []);
        if (fit?.Failure is { } failure)
            throw new RefusalException(RefusalCode.NotConverged, failure);
        model = model with { Tolerance = Glm.ResamplingTolerance };
    }

    public string Name => model.Name;

    public int Observations => responses.Length;

    public CellMeans Estimate { get; }

    /// <summary>Empty where the response never varies, and there is nothing to regress.</summary>
    public IReadOnlyList<GlmCoefficient> Coefficients => fit?.Table(dispersion: null) ?? [];

    /// <param name="copies">How often each claim was drawn. If empty, each counts once.</param>
    public CellMeans Refit(int[] copies) => copies.Length == 0 || fit is null ? Estimate : Fit(model, copies).Means;

    private (CellMeans Means, GlmFit? Fit) Fit(Glm glm, int[] copies)
    {
        var rows = glm.Design.RowCount;
        var (weights, means, squares) = (new double[rows], new double[rows], new double[rows]);
        foreach (ref readonly var response in responses.AsSpan())
        {
            var weight = copies.Length == 0 ? response.Weight : response.Weight * copies[response.Claim];
            weights[response.Cell] += weight;
            means[response.Cell] += weight * response.Value;
            squares[response.Cell] += weight * response.Value * response.Value;
        }

        var total = weights.Sum();
        if (total == 0)
            return (Estimate ?? new CellMeans(0), null);
        var average = means.Sum() / total;
        if (!glm.Family.Admits(average))
            return (new CellMeans(Math.Clamp(average, 0, 1)), null);

        for (var row = 0; row < rows; row++)
            means[row] = weights[row] > 0 ? means[row] / weights[row] : 0;
        var fitted = glm.Fit(means, weights, fit?.Coefficients);
        return (new CellMeans(fitted, everyCell, () => Pearson(fitted, squares) / total), fitted);
    }

    // Over the claims' own responses: the cells' means alone would hide the spread within a cell.
    private static double Pearson(GlmFit fitted, double[] squares)
    {
        var sum = 0.0;
        for (var row = 0; row < squares.Length; row++)
        {
            var mean = fitted.Mean(row);
            sum += (squares[row] + fitted.Weights[row] * mean * (mean - 2 * fitted.Response[row])) / fitted.Model.Family.Variance(mean);
        }

        return Math.Max(sum, 0);
    }
}
