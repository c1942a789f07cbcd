using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>A cell's payments, and the claims that they are spread over.</summary>
/// <param name="Credibility">Taylor and Xu's w: less than 1 where payments per claim are known to vary more.</param>
internal readonly record struct PaymentCell(int Origin, int Age, double Paid, double Claims, double Credibility = 1);

/// <summary>
/// An over-dispersed Poisson GLM of payments per claim. The weight is the number of claims and not, as the slides have it,
/// its square: that is what a variance of payments in proportion to their mean implies.
/// </summary>
internal sealed class PaymentRegression
{
    private readonly Glm resampled;

    /// <param name="terms">The model's own terms. Those of inflation come after them.</param>
    /// <exception cref="RefusalException">The model does not converge.</exception>
    public PaymentRegression(string name, IReadOnlyList<PaymentCell> cells, DesignBuilder<PaymentCell> terms, ClaimsInflation inflation)
    {
        Cells = cells;
        var design = inflation.AddTerms(terms, cell => inflation.Years(cell.Origin, cell.Age)).Build();
        var model = new Glm(name, GlmFamily.Poisson, design)
        {
            Offset = [.. cells.Select(cell => inflation.Offset(inflation.Years(cell.Origin, cell.Age)))],
        };
        Fit = model.Fit([.. cells.Select(cell => cell.Paid / cell.Claims)], [.. cells.Select(cell => cell.Credibility * cell.Claims)]);
        if (Fit.Failure is { } failure)
            throw new RefusalException(RefusalCode.NotConverged, $"{failure} A longer [[grain]] or a fixed [[pastInflation]] may help.");
        Means = [.. Enumerable.Range(0, cells.Count).Select(Fit.Mean)];
        Dispersion = Fit.Dispersion();
        resampled = model with { Tolerance = Glm.ResamplingTolerance };
    }

    public IReadOnlyList<PaymentCell> Cells { get; }

    public GlmFit Fit { get; }

    /// <summary>The fitted payment per claim in each cell.</summary>
    public double[] Means { get; }

    /// <summary>Null if the model has as many terms as there are cells.</summary>
    public double? Dispersion { get; }

    /// <summary>Payments per claim for another triangle from this model.</summary>
    public double[] DrawResponse(SeededRandom random)
    {
        var response = new double[Means.Length];
        for (var row = 0; row < response.Length; row++)
            response[row] = random.Amount(Means[row], Dispersion.GetValueOrDefault() * Means[row] / Fit.Weights[row]);
        return response;
    }

    /// <returns>The coefficients, or null if the fit does not converge.</returns>
    public double[]? Refit(double[] response, double[] start) =>
        resampled.Fit(response, Fit.Weights, start) is { Failure: null } fit ? fit.Coefficients : null;
}
