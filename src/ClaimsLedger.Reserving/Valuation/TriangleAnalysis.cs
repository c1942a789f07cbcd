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
    /// <summary>In a completed triangle, the method that forecast the future cells.</summary>
    public string? Method { get; init; }

    /// <summary>In a completed triangle, how many of each row's cells are not forecasts.</summary>
    public IReadOnlyList<int>? KnownCells { get; init; }

    /// <summary>In a completed triangle, each origin's ultimate. It exceeds the last column by any tail.</summary>
    public IReadOnlyList<double>? Ultimates { get; init; }

    public override IEnumerable<Exhibit> Exhibits()
    {
        var kind = View == TriangleView.LinkRatios ? CellKind.Number : Measure.IsMoney() ? CellKind.Money : CellKind.Count;
        var title = $"{Measure} by origin and age in months, {View.Name()}" + (Method is null ? "" : $", completed by {Method}");
        var cells = Exhibit.ByAge(title, Origins, Ages, Values, kind);
        yield return Ultimates is null || View != TriangleView.Cumulative ? cells : cells with
        {
            Columns = [.. cells.Columns, new("ultimate", kind)],
            Rows = [.. cells.Rows.Zip(Ultimates, (row, ultimate) => (object?[])[.. row, ultimate])],
        };
    }
}

/// <summary>The triangle of one measure, summed over the selected segments.</summary>
public sealed class TriangleAnalysis : Analysis
{
    internal static Assumption<Measure> Measure { get; } = Assumption.Choice("measure", "What the triangle holds", Reserving.Measure.Paid);

    internal static Assumption<TriangleView> View { get; } = Assumption.Choice("view", "How the cells are shown", TriangleView.Cumulative);

    internal static Assumption<bool> Completed { get; } =
        Assumption.Switch("completed", "Fill in the future cells as the reserving method forecasts them");

    /// <summary>What it reads unless it is completed.</summary>
    internal static IReadOnlyList<Assumption> OfKnownCells { get; } = [Measure, View, .. TriangleShape.Assumptions, .. ViewAssumptions.All];

    public static TriangleAnalysis Instance { get; } = new();

    public override string Name => "triangle";

    public override string Description => "Paid, outstanding, incurred or a count of claims, by origin and age";

    public override IReadOnlyList<Assumption> Assumptions { get; } =
        [.. OfKnownCells.Append(Completed).Concat(ReserveBasis.All).DistinctBy(assumption => assumption.Name)];

    private protected override Basis WithMethodFor(Book book, Basis basis)
    {
        if (!basis.Get(Completed) || basis.Has(ReserveBasis.Method))
            return basis;
        return basis.Get(Measure) == Reserving.Measure.Paid
            ? DefaultMethod.For(book, basis)
            : basis.With(ReserveBasis.Method, "chain-ladder");
    }

    private protected override IEnumerable<Assumption> AssumptionsOf(Basis basis) =>
        [.. OfKnownCells, Completed, .. basis.Get(Completed) ? ReserveBasis.UsedBy(basis) : []];

    private protected override DataNeeds Needs(Basis basis) =>
        basis.Get(Completed) ? ReserveAnalysis.Instance.Prepare(basis.Without(View, Completed)) : DataNeeds.MovementsOnly;

    private protected override AnalysisResult Calculate(Book book, Basis basis, CancellationToken cancellation)
    {
        if (book.IsOfTriangles && basis.Get(ViewAssumptions.Origins) is not OriginBasis.Accident and var origins)
            throw GivenTriangles.CannotRegroup(origins);

        var known = book.Pooled().GetTriangle(basis.Get(Measure), basis);
        var completed = basis.Get(Completed) ? CompletedTriangle.Of(book, basis.Without(View, Completed), known, cancellation) : null;
        var triangle = completed?.Square ?? known;
        var view = basis.Get(View);
        var (ages, values) = view switch
        {
            TriangleView.Incremental => (triangle.Ages, triangle.Increments()),
            TriangleView.LinkRatios => ([.. triangle.Ages.SkipLast(1)], triangle.LinkRatios()),
            _ => (triangle.Ages, triangle.Values),
        };
        Note[] partMonth = triangle.AsOf is { } date && date != YearMonth.Of(date).LastDay
            ? [new(NoteCode.PartMonth, $"The latest diagonal stops at {date.ToIso()}, short of the month end that its ages stand for.")]
            : [];
        return new TriangleResult(triangle.Measure, view, triangle.Origins, ages, values)
        {
            Method = completed?.Reserve.Method,
            KnownCells = completed is null
                ? null
                : [.. known.Values.Select(row => Math.Max(0, row.Count - (known.Ages.Count - ages.Count)))],
            Ultimates = completed?.Ultimates,
            Notes = [.. partMonth, .. completed?.Reserve.Notes.Except(book.Notes) ?? []],
        };
    }
}
