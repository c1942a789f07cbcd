using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>A change in a segment that chance does not explain.</summary>
/// <param name="Code">That of its note.</param>
/// <param name="From">When it began.</param>
/// <param name="Size">As a share of what went before. For a catastrophe, its share of the segment's reserve.</param>
/// <param name="Effect">On the reserve, in the sense that the message gives. Absent where it cannot be told.</param>
public sealed record Finding(string Code, string Segment, DateOnly From, double Size, double? Effect, string Message) : IWorded
{
    public string Message { get => OptionNames.AsKeys(Wording); init => Wording = value; }

    internal string Wording { get; private init; } = Message;

    string IWorded.Wording => Wording;
}

/// <summary>One whole month of one segment. A catastrophe's claims are left out, and what cannot be measured is absent.</summary>
public sealed record DiagnosisMonth(string Segment, YearMonth Month)
{
    /// <summary>The fitted level of the month's new estimates, over that of the median month.</summary>
    public double? CaseAdequacy { get; init; }

    /// <summary>That level, as the month's own settlements would put it.</summary>
    public double? ObservedAdequacy { get; init; }

    /// <summary>The claims that closed, over those that the usual rates at their ages would close.</summary>
    public double? SettlementSpeed { get; init; }

    /// <summary>The mean days from loss to report, of the claims reported in the month.</summary>
    public double? ReportingDelay { get; init; }

    /// <summary>The claims that occurred in the month, grossed up for those still to be reported.</summary>
    public double? Frequency { get; init; }

    /// <summary>The geometric mean of the first estimates, net of case adequacy. In a book with few, that of the settled costs.</summary>
    public double? Severity { get; init; }

    /// <summary>The claims that first reached the size of the largest 1%.</summary>
    public int LargeClaims { get; init; }

    /// <summary>The open claims on which nothing had moved for a year.</summary>
    public int DormantClaims { get; init; }
}

/// <summary>A segment's reserve by the multi-state method, and by the chain ladders on the same losses.</summary>
public sealed record DiagnosisReserves(string Segment, double MultiState, double? PaidChainLadder, double? IncurredChainLadder);

/// <param name="Findings">The largest effect first. Each is a note too.</param>
public sealed record DiagnosisResult(
    IReadOnlyList<Finding> Findings, IReadOnlyList<DiagnosisReserves> Reserves, IReadOnlyList<DiagnosisMonth> Months) : AnalysisResult
{
    internal Exhibit ByFinding => Exhibit.Of(
        "Findings",
        Findings,
        ("segment", CellKind.Text, f => f.Segment),
        ("finding", CellKind.Text, f => f.Code),
        ("from", CellKind.Text, f => f.From.ToIso()),
        ("size", CellKind.Percent, f => f.Size),
        ("effect", CellKind.Money, f => f.Effect));

    internal Exhibit ByMethod => Exhibit.Of(
        "The reserve beside the chain ladders",
        Reserves,
        ("segment", CellKind.Text, r => r.Segment),
        ("multiState", CellKind.Money, r => r.MultiState),
        ("paidChainLadder", CellKind.Money, r => r.PaidChainLadder),
        ("incurredChainLadder", CellKind.Money, r => r.IncurredChainLadder));

    internal Exhibit ByMonth => Exhibit.Of(
        "By month",
        Months,
        ("segment", CellKind.Text, m => m.Segment),
        ("month", CellKind.Text, m => m.Month.ToString()),
        ("caseAdequacy", CellKind.Number, m => m.CaseAdequacy),
        ("observedAdequacy", CellKind.Number, m => m.ObservedAdequacy),
        ("settlementSpeed", CellKind.Number, m => m.SettlementSpeed),
        ("reportingDelay", CellKind.Count, m => m.ReportingDelay),
        ("frequency", CellKind.Count, m => m.Frequency),
        ("severity", CellKind.Money, m => m.Severity),
        ("largeClaims", CellKind.Count, m => m.LargeClaims),
        ("dormantClaims", CellKind.Count, m => m.DormantClaims));

    public override IEnumerable<Exhibit> Exhibits() => [ByFinding, ByMethod, ByMonth with { IsDetail = true }];
}
