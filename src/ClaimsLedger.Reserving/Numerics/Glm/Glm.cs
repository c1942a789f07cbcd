namespace ClaimsLedger.Reserving;

/// <summary>A generalised linear model (McCullagh and Nelder), ready to be fitted to one response or to many resampled ones.</summary>
/// <param name="Name">What it is a model of, in words that follow "the model of".</param>
internal sealed record Glm(string Name, GlmFamily Family, DesignMatrix Design)
{
    /// <summary>Enough for a bootstrap, where the last step is far smaller than the noise between draws.</summary>
    public const double ResamplingTolerance = 1e-2;

    /// <summary>A known part of each row's linear predictor.</summary>
    public double[]? Offset { get; init; }

    /// <summary>
    /// The precision of a normal prior on each coefficient but the intercept. With one, every coefficient is finite and
    /// none is aliased, so a factor needs no baseline, and a level without data takes the average.
    /// </summary>
    public double Penalty { get; init; }

    /// <summary>The fit stops after a step that moves the linear predictor by less than this, as a root mean square.</summary>
    public double Tolerance { get; init; } = 1e-6;

    public int MostIterations { get; init; } = 100;

    /// <summary>Never throws for want of convergence: the fit says what went wrong.</summary>
    /// <param name="weights">Prior weights. A row with none is left out, and still has a fitted mean.</param>
    /// <param name="start">Coefficients to start from, such as those of the fit that is being resampled.</param>
    public GlmFit Fit(double[] response, double[] weights, IReadOnlyList<double>? start = null) =>
        new ReweightedLeastSquares(this, response, weights).Run(start);

    public double Predictor(int row, ReadOnlySpan<double> coefficients) => Design.Predictor(row, coefficients) + (Offset?[row] ?? 0);
}
