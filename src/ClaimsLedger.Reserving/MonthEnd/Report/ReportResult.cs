namespace ClaimsLedger.Reserving;

/// <summary>The total of one method, beside the others.</summary>
public sealed record MethodReserve(string Method, double Reserve, double? StandardError);

/// <summary>All that a month-end report shows. A part that could not be made is absent, and a note says why.</summary>
/// <param name="Close">The close whose figures these are, if they are one's.</param>
/// <param name="Segments">Each segment's own reserve, where the total is the sum of several.</param>
/// <param name="Methods">The report's own method first.</param>
public sealed record ReportResult(
    MonthClose? Close,
    ReserveResult Reserve,
    IReadOnlyList<SegmentOutcome> Segments,
    IReadOnlyList<MethodReserve> Methods,
    IReadOnlyList<SkippedMethod> Skipped,
    IReadOnlyList<TriangleResult> Triangles,
    RunoffResult? Runoff,
    BridgeResult? Bridge,
    IReadOnlyList<QualityFinding> Quality) : AnalysisResult
{
    /// <summary>What has changed in the claims and their handling. Absent for triangles.</summary>
    public DiagnosisResult? Diagnosis { get; init; }

    public IReadOnlyList<ReportedFactor> Factors { get; init; } = [];

    /// <summary>Absent where the basis has no reinsurance.</summary>
    public GrossAndNet? GrossAndNet { get; init; }

    public override IEnumerable<Exhibit> Exhibits() =>
        Reserve.Exhibits().Concat(Runoff?.Exhibits() ?? []).Concat(Bridge?.Exhibits() ?? [])
            .Concat(Triangles.SelectMany(t => t.Exhibits()));
}
