using System.Text.Json.Nodes;

namespace ClaimsLedger.Reserving;

/// <summary>Shows a bootstrap's model, its residuals and its own simulation error.</summary>
internal sealed class BootstrapWorkings(
    OdpModel model,
    double[][] paths,
    BootstrapRules rules,
    SimulationError error,
    int originDraws,
    IReadOnlyDictionary<string, double> oneYear)
{
    public JsonObject Parameters()
    {
        var analytic = new OdpAnalyticError(model, paths);
        return DevelopmentWorkings.Parameters(model.Development, new
        {
            rules.Simulations,
            rules.Seed,
            SimulationError = error,
            OriginQuantileDraws = originDraws,
            model.Scale,
            model.DegreesOfFreedom,
            AnalyticError = analytic.OfTotal(),
            AnalyticErrors = model.Development.Triangle.Origins.Select(
                (origin, i) => new { Origin = origin, StandardError = analytic.Of(i) }),
            OneYearQuantiles = oneYear,
            Residuals = Residuals(),
        });
    }

    public IEnumerable<Exhibit> Exhibits()
    {
        yield return Exhibit.Of(
            "Simulation",
            [rules],
            ("simulations", CellKind.Count, row => row.Simulations),
            ("seed", CellKind.Text, row => row.Seed),
            ("errorOfMean", CellKind.Money, _ => error.Mean),
            ("errorOfStandardError", CellKind.Money, _ => error.StandardError),
            ("analyticError", CellKind.Money, _ => new OdpAnalyticError(model, paths).OfTotal()),
            ("scale", CellKind.Number, _ => model.Scale));
        yield return Exhibit.Of(
            "The next year's payments and closing reserve",
            [.. oneYear],
            ("probability", CellKind.Text, quantile => quantile.Key),
            ("amount", CellKind.Money, quantile => quantile.Value)) with
        { IsDetail = true };
        yield return CellResidual.Exhibit(Residuals());
    }

    private List<CellResidual> Residuals() =>
    [
        .. from cell in model.Residuals
           let standardised = model.Scale == 0 ? 0 : cell.Value / Math.Sqrt(model.Scale)
           select CellResidual.At(model.Development.Triangle, cell.Origin, cell.Age, model.Fitted[cell.Origin][cell.Age], standardised),
    ];
}
