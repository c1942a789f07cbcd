using System.Globalization;
using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using static System.FormattableString;

namespace ClaimsLedger.Files;

/// <summary>What a reader sees first: what the report is of, its main figures, and a few sentences on them.</summary>
internal sealed class ReportCover(ReportResult report)
{
    private const int LeadingFindings = 3;

    private readonly ReserveFigures total = report.Reserve.Total;

    public string Title =>
        report.AsOf is { } date ? $"Claims reserves at {date.ToString("d MMMM yyyy", CultureInfo.InvariantCulture)}" : "Claims reserves";

    public string Scope => string.Join(" · ", new[]
    {
        report.Segment is { } segment ? $"Segment {segment}" : report.Segments.Count > 1 ? "All segments" : null,
        report.Currency is { } currency ? $"Amounts in {currency}" : null,
        report.Reserve.ClaimView.InWords is { } view ? $"Figures {view}" : null,
        $"Method {report.Reserve.Method}",
        report.Position is { } position ? Invariant($"Ledger position {position:N0}") : null,
        report.PremiumVersion is { } premium ? Invariant($"Premium version {premium}") : null,
    }.OfType<string>());

    public string Standing => report.Close switch
    {
        null => "These figures are not those of a close, and may change as events arrive.",
        var close => Invariant($"Closed as {close.Name} by {close.ClosedBy} on {close.ClosedAt.UtcDateTime:yyyy-MM-dd 'at' HH:mm} UTC, ")
            + $"with version {close.Version}."
            + (close.ApprovedAt is { } at
                ? Invariant($" Approved by {close.ApprovedBy} on {at.UtcDateTime:yyyy-MM-dd 'at' HH:mm} UTC.")
                : " It has not been approved.")
            + (close.Restates is null ? "" : $" It restates {close.Restates}: {close.Reason}")
            + (close.RestatedBy is null ? "" : $" It has since been restated, as {close.RestatedBy}."),
    };

    public IReadOnlyList<(string Name, double Amount, string Shown)> Figures =>
    [
        .. new (string Name, double? Amount)[]
        {
            ("Reserve", total.Reserve),
            (ChangeSince, (double?)(report.Bridge?.Closing - report.Bridge?.Opening)),
            ("Discounted reserve", total.DiscountedReserve),
            ("Case estimates", (double?)total.CaseOutstanding),
            ("Ultimate less incurred", report.Reserve.BySelection is null ? null : total.UltimateLessIncurred),
            ("Not yet reported", total.Ibnr),
            ("Standard error", total.StandardError),
            ("Paid to date", (double?)total.Paid),
        }.Where(figure => figure.Amount is not null).Select(figure =>
            (figure.Name, figure.Amount!.Value,
                figure.Name == ChangeSince ? Axis.Signed(figure.Amount.Value) : Axis.Short(figure.Amount.Value))),
    ];

    private string ChangeSince => $"Change since {report.Bridge?.From}";

    public IEnumerable<string> Findings()
    {
        foreach (var finding in report.Diagnosis?.Findings.Take(LeadingFindings) ?? [])
            yield return (report.Segments.Count > 1 ? $"{finding.Segment}: " : "") + OptionNames.WithoutAdvice(finding.Wording);
        if (total.CaseOutstanding is > 0 and var estimates && total.Reserve - (double)estimates is var beyond)
            yield return $"The reserve is {Size(beyond)} {(beyond < 0 ? "below" : "above")} the claim handlers' case estimates.";
        if (report.Reserve.Distribution is { Variance: > 0 } distribution)
        {
            yield return $"On the method's own assumptions, nine outcomes in ten lie between {Axis.Short(distribution.Quantile(0.05))} and "
                + $"{Axis.Short(distribution.Quantile(0.95))}. That does not allow for the method itself being wrong.";
        }

        if (report.Methods.Skip(1).Select(method => method.Reserve).ToList() is [_, _, ..] others)
            yield return $"The other methods give from {Axis.Short(others.Min())} to {Axis.Short(others.Max())}.";
        if (report.Bridge is { } bridge && bridge.Steps.MaxBy(step => Math.Abs(step.Ultimate)) is { Ultimate: not 0 } largest)
        {
            var cost = (double)bridge.Steps.Sum(step => step.Ultimate);
            yield return $"Since {bridge.From}, the expected final cost of all claims has {(cost < 0 ? "fallen" : "risen")} "
                + $"by {Size(cost)}. The largest step is {largest.Label.ToLowerInvariant()}, at {Axis.Short((double)largest.Ultimate)}.";
        }

        if (report.Runoff is { Summary: var summary } runoff)
        {
            yield return Invariant($"Over {runoff.Months.Count} months, the case estimates ran off {Runoff(summary.CaseRunoff.Total)}, ")
                + $"and the method {Runoff(summary.ModelRunoff.Total)}.";
        }

        if (report.Held is { Claims: > 0 } held)
        {
            yield return (held.Claims == 1 ? "One claim is" : Invariant($"{held.Claims:N0} claims are"))
                + " left out for an incomplete history, "
                + $"with {Axis.Short((double)held.Paid)} paid and {Axis.Short((double)held.Outstanding)} outstanding.";
        }
    }

    private static string Size(double amount) => Axis.Short(Math.Abs(amount));

    private static string Runoff(double amount) => $"{Size(amount)} {(amount > 0 ? "adversely" : "favourably")}";
}
