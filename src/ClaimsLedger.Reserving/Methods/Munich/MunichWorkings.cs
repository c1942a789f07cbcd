using System.Text.Json.Nodes;

namespace ClaimsLedger.Reserving;

/// <summary>Shows both sides of a Munich chain ladder, of which the result's own figures are one.</summary>
internal sealed class MunichWorkings(MunichSide paid, MunichSide incurred, ReserveResult onPaid, ReserveResult onIncurred)
{
    public JsonObject Parameters(TriangleDevelopment shown) => DevelopmentWorkings.Parameters(shown, new
    {
        PaidReserve = onPaid.Total.Reserve,
        IncurredReserve = onIncurred.Total.Reserve,
        Paid = Side(paid, onPaid),
        Incurred = Side(incurred, onIncurred),
    });

    public IEnumerable<Exhibit> Exhibits()
    {
        yield return Exhibit.Of(
            "Paid and incurred projections",
            [.. onPaid.Origins.Zip(onIncurred.Origins), (onPaid.Total, onIncurred.Total)],
            ("origin", CellKind.Text, row => row.Item1.Origin ?? "total"),
            ("paidUltimate", CellKind.Money, row => row.Item1.Ultimate),
            ("incurredUltimate", CellKind.Money, row => row.Item2.Ultimate),
            ("paidToIncurred", CellKind.Percent, row => row.Item2.Ultimate == 0 ? null : row.Item1.Ultimate / row.Item2.Ultimate),
            ("paidReserve", CellKind.Money, row => row.Item1.Reserve),
            ("incurredReserve", CellKind.Money, row => row.Item2.Reserve)) with
        { EndsInTotal = true };

        yield return Exhibit.Of(
            "Corrections",
            [paid, incurred],
            ("measure", CellKind.Text, side => side.Development.Triangle.Measure.Name()),
            ("lambda", CellKind.Number, side => side.Lambda),
            ("residuals", CellKind.Count, side => side.Residuals.Count),
            ("tailFactor", CellKind.Number, side => side.Development.Tail.Factor));

        foreach (var exhibit in onPaid.Workings.Concat(onIncurred.Workings))
            yield return exhibit with { IsDetail = true };
    }

    private static object Side(MunichSide side, ReserveResult result) => new
    {
        side.Lambda,
        TailFactor = side.Development.Tail.Factor,
        result.Total.Ultimate,
        Origins = result.Origins.Select(figures => new { figures.Origin, figures.Ultimate, figures.Reserve }),
        Ages = side.Development.Triangle.Ages.Select((months, age) => new
        {
            Age = months,
            side.Development.Pattern.Steps.ElementAtOrDefault(age)?.Factor,
            Sigma = age < side.Development.Pattern.Steps.Count ? side.Sigmas[age] : (double?)null,
            MeanRatio = side.MeanRatios[age],
            Rho = side.Rhos[age],
        }),
        side.Residuals,
    };
}
