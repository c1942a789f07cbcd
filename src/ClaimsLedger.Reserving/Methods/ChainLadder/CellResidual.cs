namespace ClaimsLedger.Reserving;

/// <summary>A cell's standardised residual, with all that it is plotted against.</summary>
internal sealed record CellResidual(string Origin, int Age, string Diagonal, double Fitted, double Residual)
{
    public static CellResidual At(Triangle triangle, int origin, int age, double fitted, double residual) =>
        new(triangle.Origins[origin], triangle.Ages[age], triangle.DiagonalOf(origin, age), fitted, residual);

    public static Exhibit Exhibit(IReadOnlyList<CellResidual> residuals) => Reserving.Exhibit.Of(
        "Standardised residuals",
        residuals,
        ("origin", CellKind.Text, row => row.Origin),
        ("age", CellKind.Count, row => row.Age),
        ("diagonal", CellKind.Text, row => row.Diagonal),
        ("fitted", CellKind.Money, row => row.Fitted),
        ("residual", CellKind.Number, row => row.Residual)) with
    { IsDetail = true };
}
