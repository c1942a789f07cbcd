using System.Globalization;
using System.Text.Json.Serialization;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

public enum TriangleView
{
    Cumulative,
    Incremental,

    /// <summary>Each cell over the one before it, shown at the earlier age.</summary>
    LinkRatios,
}

/// <summary>Each origin's values by age, oldest origin first. A row ends at the valuation, and an unknown cell is null.</summary>
public sealed record TriangleResult(
    [property: JsonPropertyOrder(-3)] Measure Measure,
    TriangleView View,
    IReadOnlyList<string> Origins,
    IReadOnlyList<int> Ages,
    IReadOnlyList<IReadOnlyList<decimal?>> Values) : AnalysisResult
{
    public override IEnumerable<Exhibit> Exhibits()
    {
        var kind = View == TriangleView.LinkRatios ? CellKind.Number : Measure.IsMoney() ? CellKind.Money : CellKind.Count;
        yield return new Exhibit(
            $"{Measure} by origin and age in months, {View.Name()}",
            [new Column("origin", CellKind.Text), .. Ages.Select(age => new Column(age.ToString(CultureInfo.InvariantCulture), kind))],
            [.. Origins.Zip(Values, (origin, row) => (object?[])[origin, .. row.Cast<object?>()])]);
    }
}

/// <summary>The triangle of one measure, summed over the selected segments.</summary>
public sealed class TriangleAnalysis : Analysis
{
    internal static Assumption<Measure> Measure { get; } = Assumption.Choice("measure", "What the triangle holds", Reserving.Measure.Paid);

    internal static Assumption<TriangleView> View { get; } = Assumption.Choice("view", "How the cells are shown", TriangleView.Cumulative);

    public static TriangleAnalysis Instance { get; } = new();

    public override string Name => "triangle";

    public override string Description => "Paid, outstanding, incurred or a count of claims, by origin and age";

    public override IReadOnlyList<Assumption> Assumptions { get; } = [Measure, View, .. TriangleShape.Assumptions, .. ViewAssumptions.All];

    private protected override AnalysisResult Calculate(Book book, Basis basis, CancellationToken cancellation)
    {
        if (book.IsOfTriangles && basis.Get(ViewAssumptions.Origins) is not OriginBasis.Accident and var origins)
            throw GivenTriangles.CannotRegroup(origins);

        var triangle = book.Pooled().GetTriangle(basis.Get(Measure), basis);
        var view = basis.Get(View);
        var (ages, values) = view switch
        {
            TriangleView.Incremental => (triangle.Ages, triangle.Increments()),
            TriangleView.LinkRatios => ([.. triangle.Ages.SkipLast(1)], triangle.LinkRatios()),
            _ => (triangle.Ages, triangle.Values),
        };
        return new TriangleResult(triangle.Measure, view, triangle.Origins, ages, values)
        {
            Notes = triangle.AsOf is { } date && date != YearMonth.Of(date).LastDay
                ? [new(NoteCode.PartMonth, $"The latest diagonal stops at {date.ToIso()}, short of the month end that its ages stand for.")]
                : [],
        };
    }
}
