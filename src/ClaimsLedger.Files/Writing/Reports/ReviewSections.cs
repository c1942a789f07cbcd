using ClaimsLedger.Reserving;

namespace ClaimsLedger.Files;

/// <summary>The parts of a report that say what people decided, and why.</summary>
internal static class ReviewSections
{
    public static ReportSection Commentary(ReportResult report) => new(
        "Commentary", report.Close?.Commentary is null ? "No commentary was given with these figures." : $"By {report.Close.ClosedBy}.", [])
    {
        Paragraphs = report.Close?.Commentary?.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries) ?? [],
        Notes = [.. report.Close?.Warnings?.Select(warning => $"Questioned at the close: {warning.Message}") ?? []],
    };

    /// <summary>Each is there only if the reserve has something to show in it.</summary>
    public static IEnumerable<ReportSection> Of(ReportResult report)
    {
        if (report.Reserve.BySelection is { } selections)
        {
            yield return new(
                "Selections",
                "Each origin's ultimate by each method, what was selected, and why. Ultimate less incurred is what finance calls IBNR.",
                [selections]);
        }

        if (report.Factors.Count > 0)
        {
            yield return new(
                "Factors", "The factor from each age, in months, to the next, beside the average of the link ratios that are used.",
                [ReportedFactor.Table(report.Factors) with { IsDetail = true }]);
        }

        if (report.GrossAndNet is { } sides)
        {
            var scaling = sides.ByRatioOf is { } method
                ? $" The judgements are of one side, so the other is scaled by the ratio of net to gross that {method} gives."
                : "";
            yield return new("Gross and net", $"The reserve before and after the reinsurance of the basis.{scaling}", [sides.Table()]);
        }
        else if (report.Notes.FirstOrDefault(note => note.Is(NoteCode.NoOtherSide)) is { } why)
        {
            yield return new("Gross and net", $"Only one side could be valued. {why.Message}", []);
        }
    }
}
