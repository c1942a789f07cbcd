using System.Globalization;
using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Files;

/// <summary>A part of a report: a section of the page, or the sheets of the workbook for its tables.</summary>
/// <param name="Lead">What the section shows, for a reader who is no actuary.</param>
internal sealed record ReportSection(string Title, string Lead, IReadOnlyList<Exhibit> Tables)
{
    public IReadOnlyList<string> Paragraphs { get; init; } = [];

    public IReadOnlyList<Chart> Charts { get; init; } = [];

    public IReadOnlyList<string> Notes { get; init; } = [];
}

/// <summary>The contents of a report, which the page and the workbook share.</summary>
internal static class ReportSections
{
    // Later payments are too small and too uncertain to be worth a row each.
    private const int YearsOfCashFlow = 10;

    public static IReadOnlyList<ReportSection> Of(ReportResult report) =>
    [
        .. Findings(report.Diagnosis), Reserves(report), ReviewSections.Commentary(report), .. ReviewSections.Of(report),
        Bridge(report), Methods(report), Runoff(report), Payments(report.Reserve),
        new("Triangles", "Cumulative amounts and numbers of claims, by origin period and by months since its start.",
            [.. report.Triangles.SelectMany(triangle => triangle.Exhibits())]),
        Quality(report), Basis(report.Reserve),
    ];

    private static IEnumerable<ReportSection> Findings(DiagnosisResult? diagnosis) => diagnosis is not { Findings.Count: > 0 } ? [] :
    [
        new("Findings", "What has changed in the claims and in their handling, beyond what chance explains.", [diagnosis.ByFinding])
        {
            Notes = [.. diagnosis.Findings.Select(finding => $"{finding.Segment}: {OptionNames.WithoutAdvice(finding.Wording)}")],
        },
    ];

    private static ReportSection Reserves(ReportResult report)
    {
        Exhibit?[] tables = [report.Reserve.BySegment, report.Reserve.ByOrigin with { Title = "Reserve by origin" }];
        var bySegment = report.Segments.Where(outcome => outcome.Result is not null).Select(outcome =>
            ((ReserveResult)outcome.Result!).ByOrigin with { Title = $"{outcome.Segment}, by origin", IsDetail = true });
        return new(
            "Reserves",
            $"What is still to be paid, before discounting. The origin of a claim is the period in which {OriginEvent(report)}. "
            + (report.Reserve.Total.Ibnr is null ? "" : "RBNS is on reported claims, and IBNR on claims not yet reported. ")
            + (report.Reserve.Total.StandardError is null ? "" : "CV is the standard error over the reserve."),
            [.. tables.OfType<Exhibit>(), .. bySegment])
        {
            Charts = [ReportCharts.ByOrigin(report.Reserve)],
            Notes = [.. Messages(report.Notes, NoteCode.DiffersFromClose), .. report.Reserve.Notes.Select(note => note.Message)],
        };
    }

    private static string OriginEvent(ReportResult report) => report.ClaimView.OriginBasis switch
    {
        OriginBasis.Report => "it was reported",
        OriginBasis.Underwriting => "its policy incepted",
        _ => "the loss occurred",
    };

    private static ReportSection Bridge(ReportResult report) => new(
        "Bridge",
        "Why the reserve has changed since an earlier close. Each step is a revaluation with one thing changed, and none is a balance. "
        + "The change in ultimate is what a step adds to the cost of claims.",
        [.. report.Bridge?.Exhibits() ?? []])
    {
        Charts = report.Bridge is { } bridge ? [ReportCharts.Bridge(bridge)] : [],
        Notes = [.. report.Bridge?.Notes.Except(report.Notes).Select(note => note.Message) ?? Messages(report.Notes, NoteCode.NoBridge)],
    };

    private static ReportSection Methods(ReportResult report)
    {
        var own = report.Methods[0];
        var table = Exhibit.Of(
            "Reserve by method",
            report.Methods,
            ("method", CellKind.Text, m => m.Method),
            ("reserve", CellKind.Money, m => m.Reserve),
            ("difference", CellKind.Money, m => m == own ? null : m.Reserve - own.Reserve),
            ("standardError", CellKind.Money, m => m.StandardError),
            ("cv", CellKind.Percent, m => m.Reserve == 0 ? null : m.StandardError / Math.Abs(m.Reserve)));
        return new("Methods", $"The same claims by each method that applies to them. The rest of this report uses {own.Method}.", [table])
        {
            Charts = [ReportCharts.Methods(report.Methods)],
            Notes =
            [
                .. report.Skipped.GroupBy(skipped => OptionNames.WithoutAdvice(skipped.Wording), skipped => skipped.Method)
                    .Select(reason => $"Not shown: {string.Join(", ", reason)}. {reason.Key}"),
                .. Messages(report.Notes, NoteCode.WholeOrigin),
            ],
        };
    }

    private static ReportSection Runoff(ReportResult report) => new(
        "Run-off",
        "How the expected cost of known claims moved each month, had the method been in use with only what was known then. "
        + "An unbiased reserve wanders about zero. Experience is the movement on last month's fit, and refitting is the rest.",
        report.Runoff is null ? [] : [report.Runoff.BiasAndSpread, report.Runoff.ByMonth with { IsDetail = true }])
    {
        Charts = report.Runoff is { } runoff ? [ReportCharts.Runoff(runoff)] : [],
        Notes = [.. report.Runoff?.Notes.Except(report.Notes).Select(note => note.Message) ?? Messages(report.Notes, NoteCode.NoRunoff)],
    };

    private static ReportSection Payments(ReserveResult reserve)
    {
        CashFlow[] years =
        [
            .. reserve.ExpectedPayments.GroupBy(payment => Math.Clamp((payment.MonthsAhead + 11) / 12, 1, YearsOfCashFlow + 1))
                .OrderBy(year => year.Key).Select(year => new CashFlow(
                    year.Key > YearsOfCashFlow ? "Later" : string.Create(CultureInfo.InvariantCulture, $"Year {year.Key}"),
                    year.Sum(payment => payment.Amount))),
        ];
        var table = Exhibit.Of(
            "Expected payments",
            [.. years, new CashFlow("total", years.Sum(year => year.Amount))],
            ("period", CellKind.Text, year => year.Period),
            ("amount", CellKind.Money, year => year.Amount));
        return new("Cash flows", "The reserve by the year after the valuation in which it is expected to be paid.",
            [table with { EndsInTotal = true, IsDetail = true }])
        {
            Charts = [ReportCharts.CashFlows(years)],
        };
    }

    private static ReportSection Quality(ReportResult report)
    {
        var table = Exhibit.Of(
            "Claims",
            report.Quality,
            ("finding", CellKind.Text, f => f.Description),
            ("claims", CellKind.Count, f => f.Claims),
            ("paid", CellKind.Money, f => f.Paid),
            ("caseOutstanding", CellKind.Money, f => f.Outstanding));
        const string Lead = "The claims behind the figures. An untidy history is counted and flagged; an incomplete one is held out.";
        return report.Quality.Count == 0
            ? new("Data quality", "The figures come from triangles, so no claim could be checked.", [])
            : new("Data quality", Lead, [table]);
    }

    private static ReportSection Basis(ReserveResult reserve) => new(
        "Basis",
        "Every assumption used, defaults included.",
        [
            Exhibit.Of(
                "Assumptions",
                [.. reserve.Basis],
                ("assumption", CellKind.Text, pair => pair.Key),
                ("value", CellKind.Text, pair => BasisChange.Cell(pair.Value)),
                ("meaning", CellKind.Text, pair => ReserveBasis.MethodOf(Reserving.Basis.Of(reserve.Basis)).Assumptions
                    .Concat(ReserveBasis.All).FirstOrDefault(assumption => assumption.Name == pair.Key)?.Description)),
        ]);

    private static IEnumerable<string> Messages(IEnumerable<Note> notes, NoteCode code) =>
        notes.Where(note => note.Is(code)).Select(note => note.Message);
}
