namespace ClaimsLedger.Reserving;

/// <summary>What gets a result of its own.</summary>
internal enum Breakdown
{
    None,
    Segment,
    CostType,
}

internal static class Breakdowns
{
    public static string[] Names { get; } = [Breakdown.Segment.Name(), Breakdown.CostType.Name()];

    /// <param name="name">One of the <see cref="Names"/>, or null.</param>
    public static Breakdown Named(string? name) => Enum.GetValues<Breakdown>().FirstOrDefault(by => by.Name() == name);

    /// <inheritdoc cref="Analysis.Prepare"/>
    public static DataNeeds Prepare(this Analysis analysis, Basis basis, Breakdown by) =>
        by == Breakdown.CostType ? analysis.Prepare(basis) with { Claims = true } : analysis.Prepare(basis);

    public static AnalysisResult Run(this Analysis analysis, Book book, Basis basis, Breakdown by, CancellationToken cancellation) =>
        by switch
        {
            Breakdown.Segment => analysis.RunBySegment(book, basis, cancellation),
            Breakdown.CostType => analysis.RunByCostType(book, basis, cancellation),
            _ => analysis.Run(book, basis, cancellation),
        };
}
