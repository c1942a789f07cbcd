using System.Text.Json.Nodes;

namespace ClaimsLedger.Reserving;

/// <summary>What PPCI or PPCF fitted, and what a reader should know before trusting it.</summary>
internal sealed class PerClaimReport(PerClaimModel model, PerClaimBootstrap? bootstrap, Basis basis)
{
    private readonly Triangle paid = model.Paid.Triangle;
    private readonly GlmFit? fit = model.Regression?.Fit;

    private IReadOnlyList<GlmCoefficient> Coefficients => fit?.Table(model.Regression!.Dispersion) ?? [];

    public JsonObject Parameters()
    {
        var rates = model.Inflation.Rates(fit);
        var parameters = ResultJson.ToObject(new
        {
            Inflation = rates[^1].Rate,
            InflationRates = rates,
            model.Regression?.Dispersion,
            ReportingDispersion = model.Reporting.Dispersion,
            bootstrap?.SimulationError,
            Coefficients,
            Origins = paid.Origins.Select((label, origin) => new { Origin = label, ClaimsIncurred = model.ClaimsIncurred(origin) }),
        });
        foreach (var (name, value) in model.Parameters())
            parameters[name] = value?.DeepClone();
        return parameters;
    }

    public IEnumerable<Exhibit> Workings()
    {
        yield return Exhibit.Of(
            "Past inflation",
            model.Inflation.Rates(fit),
            ("period", CellKind.Text, rate => rate.After is null ? "from the start" : $"after {rate.After}"),
            ("yearlyRate", CellKind.Percent, rate => rate.Rate));
        yield return Exhibit.Of(
            "Claims incurred",
            [.. Enumerable.Range(0, paid.Origins.Count)],
            ("origin", CellKind.Text, origin => paid.Origins[origin]),
            ("reported", CellKind.Count, origin => model.Reporting.Cells.Triangle.Latest(origin)),
            ("ultimate", CellKind.Count, origin => model.ClaimsIncurred(origin))) with
        { IsDetail = true };
        foreach (var exhibit in model.Workings())
            yield return exhibit;
        if (model.Regression is not { } regression)
            yield break;

        yield return Exhibit.Of(
            "Coefficients",
            Coefficients,
            ("term", CellKind.Text, row => row.Term),
            ("estimate", CellKind.Number, row => row.Estimate),
            ("standardError", CellKind.Number, row => row.StandardError)) with
        { IsDetail = true };
        yield return Exhibit.Of(
            "Residuals",
            [.. regression.Cells.Index()],
            ("origin", CellKind.Text, row => paid.Origins[row.Item.Origin]),
            ("age", CellKind.Count, row => paid.Ages[row.Item.Age]),
            ("diagonal", CellKind.Text, row => paid.DiagonalOf(row.Item.Origin, row.Item.Age)),
            ("paymentPerClaim", CellKind.Number, row => regression.Fit.Response[row.Index]),
            ("fitted", CellKind.Number, row => regression.Means[row.Index]),
            ("residual", CellKind.Number, row => regression.Dispersion is > 0 and var dispersion
                ? regression.Fit.PearsonResidual(row.Index) / Math.Sqrt(dispersion)
                : null)) with
        { IsDetail = true };
    }

    public IEnumerable<Note> Notes() =>
    [
        .. model.Reporting.Pattern.Notes, .. CountChecks.OfReported(model.Reporting.Cells), .. OfPayments(), .. model.Notes(),
        .. fit?.Notes() ?? [], .. model.Inflation.Notes(fit, basis), .. bootstrap?.Notes() ?? [],
    ];

    private IEnumerable<Note> OfPayments()
    {
        var cells = model.Paid;
        if (cells.Where((origin, age, _) => cells.Increment(origin, age) < 0) is [_, ..] falls)
            yield return new(NoteCode.NegativeIncrement, $"Cumulative paid falls, and is used as it is: {cells.Name(falls)}.");
        if (Origins(origin => paid.Values[origin] is [] or [.., null]) is { } behind)
        {
            yield return new(
                NoteCode.MissingLatest, $"The latest paid cell is missing for origin {behind}. Each is forecast from its last known one.");
        }

        var youngestWithClaims = Enumerable.Range(0, cells.Origins)
            .LastOrDefault(origin => model.ClaimsIncurred(origin) > 0, cells.Origins);
        if (Origins(origin => model.ClaimsIncurred(origin) <= 0 && (origin > youngestWithClaims || cells.Latest(origin) != 0)) is { } empty)
        {
            yield return new(
                NoteCode.ZeroLatest,
                $"No claim is reported for origin {empty}, so it has no reserve. "
                + "[[method]] bornhuetter-ferguson can give one, from exposure.");
        }

        if (model.Regression is null)
            yield return new(NoteCode.NothingPaid, "No payment is there to fit, so none is forecast, and there is no standard error.");
        else if (model.Regression.Dispersion is null)
            yield return new(NoteCode.NoStandardError, "The model has as many terms as there are cells, so its error cannot be estimated.");
    }

    private string? Origins(Func<int, bool> test) =>
        Enumerable.Range(0, paid.Origins.Count).Where(test).ToList() is [_, ..] found ? Note.List(found, i => paid.Origins[i]) : null;
}
