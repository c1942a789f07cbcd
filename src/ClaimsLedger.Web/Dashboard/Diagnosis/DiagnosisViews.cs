using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Web;

internal sealed record DiagnosisChart(Exhibit Table, Plot Plot, string Hint, int Span = 4);

/// <summary>The document of <c>diagnose</c>, as sentences and charts.</summary>
internal static class DiagnosisViews
{
    private static readonly NoteCode[] FindingCodes =
    [
        NoteCode.CaseAdequacy, NoteCode.Catastrophe, NoteCode.SettlementSpeed, NoteCode.ReportingDelay, NoteCode.Frequency,
        NoteCode.Severity, NoteCode.LargeClaims, NoteCode.DormantClaims, NoteCode.MethodsDiffer,
    ];

    public static CostlyQuestion Question(Figures figures, Place here) => new(
        DiagnoseAnalysis.Instance.Name,
        here.Scope,
        async (asked, token) => await figures.RunAsync<DiagnosisResult>(DiagnoseAnalysis.Instance, Figures.OnLiveBasis(asked), token))
    {
        SlowPart = "The diagnosis",
    };

    public static List<Note> Findings(IEnumerable<Note> notes) => [.. notes.Where(note => FindingCodes.Any(note.Is))];

    /// <summary>The segment of the largest finding, or else the first.</summary>
    public static string FirstToShow(DiagnosisResult diagnosis) => diagnosis.Findings.Select(finding => finding.Segment)
        .FirstOrDefault(segment => diagnosis.Months.Any(month => month.Segment == segment), diagnosis.Months[0].Segment);

    public static IEnumerable<DiagnosisChart> Charts(DiagnosisResult diagnosis, string segment)
    {
        var months = diagnosis.Months.Where(month => month.Segment == segment).ToList();
        var adequacy = Chart(
            NoteCode.CaseAdequacy,
            "Case adequacy",
            "Estimates against what claims then cost; 1 is usual.",
            CellKind.Number,
            m => m.CaseAdequacy);
        var settled = Series.Of("Settlements", SeriesKind.Dots, Tone.Amber, months, m => m.Month.ToString(), m => m.ObservedAdequacy);
        var fitted = adequacy.Plot.Series[0] with { Name = "Fitted level" };
        return
        [
            adequacy with { Plot = adequacy.Plot with { Series = [settled, fitted] }, Span = 12 },
            Chart(
                NoteCode.SettlementSpeed,
                "Settlement speed",
                "Closures over those usual at their ages.",
                CellKind.Number,
                m => m.SettlementSpeed),
            Chart(NoteCode.ReportingDelay, "Reporting delay", "Mean days, by month of report.", CellKind.Count, m => m.ReportingDelay),
            Chart(NoteCode.Frequency, "Frequency", "Claims by month of loss, unreported ones included.", CellKind.Count, m => m.Frequency),
            Chart(NoteCode.Severity, "Severity", "The typical size of a claim, net of case adequacy.", CellKind.Money, m => m.Severity),
            Chart(NoteCode.LargeClaims, "Large claims", "Claims that reached the largest 1%.", CellKind.Count, m => m.LargeClaims),
            Chart(NoteCode.DormantClaims, "Dormant claims", "Open, with no movement for a year.", CellKind.Count, m => m.DormantClaims),
        ];

        DiagnosisChart Chart(NoteCode code, string title, string hint, CellKind kind, Func<DiagnosisMonth, double?> value)
        {
            var name = System.Text.Json.JsonNamingPolicy.CamelCase.ConvertName(code.ToString());
            var table = Exhibit.Of(title, months, ("month", CellKind.Text, m => m.Month.ToString()), (name, kind, m => value(m)));
            var changes = diagnosis.Findings.Where(finding => finding.Segment == segment && finding.Code == code.Name());
            var drawn = months.Where(month => value(month) is not null);
            var plot = new Plot(Series.Of(null, SeriesKind.Line, Tone.Blue, drawn, month => month.Month.ToString(), value))
            {
                X = AxisKind.Date,
                Y = kind,
                Marks = [.. changes.Select(finding => new Mark(YearMonth.Of(finding.From).ToString(), "change"))],
            };
            return new(table, plot, hint);
        }
    }
}
