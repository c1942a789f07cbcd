namespace ClaimsLedger.Reserving;

/// <summary>A line of a fitted model's table.</summary>
internal sealed record GlmCoefficient(string Term, double Estimate, double? StandardError);

/// <summary>A model with its data and its estimates.</summary>
/// <param name="Coefficients">In the order of the design's terms. That of an aliased term is zero.</param>
internal sealed record GlmFit(Glm Model, double[] Response, double[] Weights, double[] Coefficients)
{
    public IReadOnlyList<AliasedTerm> Aliased { get; init; } = [];

    /// <summary>Terms whose estimate is infinite, such as a level in which nothing ever happened. The fitted means are sound.</summary>
    public IReadOnlyList<string> Unbounded { get; init; } = [];

    /// <summary>Why the fit did not converge, as a sentence. Null if it did.</summary>
    public string? Failure { get; init; }

    public int DegreesOfFreedom => Weights.Count(weight => weight > 0) - (Coefficients.Length - Aliased.Count);

    public double Coefficient(string term) => Coefficients[Model.Design.Terms.Index().First(known => known.Item == term).Index];

    public double Mean(int row) => Model.Family.Mean(Model.Predictor(row, Coefficients));

    public double PearsonResidual(int row) => (Response[row] - Mean(row)) * Math.Sqrt(Weights[row] / Model.Family.Variance(Mean(row)));

    /// <summary>Pearson's estimate, or null if there are as many terms as observations.</summary>
    public double? Dispersion() => DegreesOfFreedom is > 0 and var freedom
        ? Enumerable.Range(0, Response.Length).Sum(row => Math.Pow(PearsonResidual(row), 2)) / freedom
        : null;

    /// <summary>The terms that were estimated. They have standard errors if a <paramref name="dispersion"/> is given.</summary>
    public IReadOnlyList<GlmCoefficient> Table(double? dispersion)
    {
        var variances = dispersion is null ? null : new ReweightedLeastSquares(Model, Response, Weights).UnscaledVariances(Coefficients);
        return
        [
            .. Enumerable.Range(0, Coefficients.Length).Except(Aliased.Select(term => term.Index)).Select(term => new GlmCoefficient(
                Model.Design.Terms[term],
                Coefficients[term],
                dispersion * variances?[term] is >= 0 and < double.PositiveInfinity and var variance ? Math.Sqrt(variance) : null)),
        ];
    }

}
