using System.Text.Json.Nodes;

namespace ClaimsLedger.Reserving;

/// <summary>Shows Mack's sigmas, residuals and tests.</summary>
internal sealed class MackWorkings(TriangleDevelopment development, MackSigmas sigmas, MackModel model)
{
    private readonly DevelopmentPattern pattern = development.Pattern;

    public JsonObject Parameters() => DevelopmentWorkings.Parameters(development, new
    {
        Sigmas = Sigmas(),
        SigmaPValue = sigmas.Line?.PValue(),
        TailSigma = HasTail ? model.Steps[^1].Sigma : (double?)null,
        TailError = HasTail ? model.Steps[^1].FactorError : (double?)null,
        ErrorByFutureYear = model.ErrorByFutureYear(),
        CalendarYearTest = MackTest.CalendarYear(pattern),
        CorrelationTest = MackTest.Correlation(pattern),
        Residuals = Residuals(),
    });

    public IEnumerable<Exhibit> Exhibits()
    {
        foreach (var exhibit in DevelopmentWorkings.Exhibits(development))
            yield return exhibit;

        SigmaRow[] tail = HasTail
            ? [new(pattern.Triangle.Ages[^1], model.Steps[^1].Sigma, model.Steps[^1].FactorError, Estimated: false)]
            : [];
        yield return Exhibit.Of(
            "Sigmas",
            [.. Sigmas(), .. tail],
            ("age", CellKind.Count, row => row.Age),
            ("sigma", CellKind.Number, row => row.Sigma),
            ("factorError", CellKind.Number, row => row.FactorError),
            ("estimated", CellKind.Text, row => row.Estimated)) with
        { IsDetail = true };

        (string Name, MackTest? Test)[] tests =
            [("No calendar-year effect", MackTest.CalendarYear(pattern)), ("Uncorrelated link ratios", MackTest.Correlation(pattern))];
        if (Array.FindAll(tests, row => row.Test is not null) is [_, ..] done)
        {
            yield return Exhibit.Of(
                "Mack's tests",
                done,
                ("assumption", CellKind.Text, row => row.Name),
                ("statistic", CellKind.Number, row => row.Test!.Statistic),
                ("lower", CellKind.Number, row => row.Test!.Lower),
                ("upper", CellKind.Number, row => row.Test!.Upper),
                ("confidence", CellKind.Percent, row => row.Test!.Confidence),
                ("rejected", CellKind.Text, row => row.Test!.Rejected));
        }

        yield return CellResidual.Exhibit(Residuals());
    }

    private bool HasTail => model.Steps[^1] != new MackStep(1, 0, 0);

    private List<SigmaRow> Sigmas() =>
        [.. pattern.Steps.Select((step, i) => new SigmaRow(step.Age, sigmas[i], model.Steps[i].FactorError, sigmas.IsEstimated(i)))];

    private List<CellResidual> Residuals() =>
    [
        .. from age in Enumerable.Range(0, pattern.Steps.Count)
           from link in pattern.Steps[age].Links
           let residual = sigmas.Residual(age, link)
           where residual is not null
           select CellResidual.At(pattern.Triangle, link.Origin, age + 1, link.From * pattern.Steps[age].Average!.Value, residual.Value),
    ];

    private sealed record SigmaRow(int Age, double Sigma, double FactorError, bool Estimated);
}
