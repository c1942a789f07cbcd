namespace ClaimsLedger.Reserving;

/// <summary>What one fit of a <see cref="ClaimRegression"/> expects in each cell, worked out when it is first asked for.</summary>
internal sealed class CellMeans
{
    private readonly double constant;
    private readonly GlmFit? fit;
    private readonly DesignMatrix? everyCell;
    private readonly double[] means = [];
    private readonly Lazy<double>? dispersion;

    public CellMeans(double constant) => this.constant = constant;

    public CellMeans(GlmFit fit, DesignMatrix everyCell, Func<double> dispersion)
    {
        this.fit = fit;
        this.everyCell = everyCell;
        this.dispersion = new(dispersion);
        means = new double[everyCell.RowCount];
    }

    public bool Converged => fit?.Failure is null;

    public double Dispersion => dispersion?.Value ?? 0;

    // No link gives zero, so zero marks a mean not yet known. Threads that race here write the same value.
    public double this[int cell] =>
        fit is null ? constant
        : means[cell] > 0 ? means[cell]
        : means[cell] = fit.Model.Family.Mean(everyCell!.Predictor(cell, fit.Coefficients));
}
