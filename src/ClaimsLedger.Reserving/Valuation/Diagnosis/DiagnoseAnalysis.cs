namespace ClaimsLedger.Reserving;

/// <summary>What has changed in the claims and in their handling, by segment and month, and what that does to the reserve.</summary>
public sealed class DiagnoseAnalysis : Analysis
{
    public static DiagnoseAnalysis Instance { get; } = new();

    public override string Name => "diagnose";

    public override string Description => "What has changed in the claims and their handling, and its effect on the reserve";

    public override IReadOnlyList<Assumption> Assumptions { get; } =
    [
        CommonAssumptions.Pooled, .. StateAssumptions.All, .. EstimationAssumptions.All, .. AdjustmentAssumptions.All,
        .. ViewAssumptions.All,
    ];

    private protected override DataNeeds Needs(Basis basis)
    {
        MultiStateMethod.NeedsOf(basis);
        return DataNeeds.EveryClaim;
    }

    private protected override AnalysisResult Calculate(Book book, Basis basis, CancellationToken cancellation)
    {
        var own = basis.Only(Assumptions);
        var units = book.InUnits(own).Segments;
        var parts = SideBySide.Map(units, unit => new SegmentDiagnosis(unit.AsPortfolio(Name), book, own, cancellation), cancellation);
        Finding[] findings = [.. parts.SelectMany(part => part.Findings).OrderByDescending(finding => Math.Abs(finding.Effect ?? 0))];
        Note Named(string segment, Note note) => units.Count > 1 ? note.About(segment) : note;
        Note[] quiet = findings.Length == 0 && units.Count > 0 ? [new(NoteCode.NoFindings, "No change goes beyond chance.")] : [];
        return new DiagnosisResult(findings, [.. parts.Select(part => part.Reserves)], [.. parts.SelectMany(part => part.Months)])
        {
            Notes =
            [
                .. findings.Select(finding => Named(finding.Segment, new Note(finding.Code, finding.Wording))),
                .. quiet,
                .. parts.SelectMany(part => part.Limits.Select(note => Named(part.Reserves.Segment, note))),
            ],
        };
    }
}
