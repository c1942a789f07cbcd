using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Web;

/// <summary>Lists of claims as tables, and one claim's document as charts.</summary>
internal static class ClaimViews
{
    public static Exhibit Table(string title, IReadOnlyList<ClaimSummary> claims) => Exhibit.Of(
        title,
        claims,
        ("claim", CellKind.Text, claim => claim.ClaimId),
        ("segment", CellKind.Text, claim => claim.Segment),
        ("occurred", CellKind.Text, claim => claim.Hold?.Reason == HoldReason.NoOccurred ? null : claim.LossDate),
        ("reported", CellKind.Text, claim => claim.Hold?.Reason == HoldReason.NoReported ? null : claim.ReportDate),
        ("status", CellKind.Text, claim => claim.Hold is null ? claim.Status.Name() : "held"),
        ("currency", CellKind.Text, claim => claim.Currency),
        ("paid", CellKind.Money, claim => claim.Paid),
        ("outstanding", CellKind.Money, claim => claim.Outstanding),
        ("anomalies", CellKind.Count, claim => claim.Anomalies == 0 ? null : claim.Anomalies),
        ("heldBecause", CellKind.Text, claim => claim.Hold?.Message));

    /// <summary>The balances hold from each day on which the claim moved, and an open claim's hold up to the valuation.</summary>
    public static Plot Timeline(ClaimReport claim)
    {
        ClaimState[] days = claim is { Timeline: [.., { Status: ClaimStatus.Open } last], AsOf: { } asOf } && last.Date < asOf
            ? [.. claim.Timeline, last with { Date = asOf }]
            : [.. claim.Timeline];
        Series Balance(string name, Tone tone, Func<ClaimState, decimal> amount) =>
            Series.Of(name, SeriesKind.Steps, tone, days, day => day.Date.ToIso(), day => (double)amount(day));
        return new(
            Balance("Incurred", Tone.Grey, day => day.Incurred),
            Balance("Case estimate", Tone.Blue, day => day.Outstanding),
            Balance("Paid", Tone.Teal, day => day.Paid))
        {
            X = AxisKind.Date,
        };
    }

    public static Exhibit Balances(ClaimReport claim) => Exhibit.Of(
        $"Timeline of claim {claim.ClaimId}",
        claim.Timeline,
        ("date", CellKind.Text, day => day.Date),
        ("status", CellKind.Text, day => day.Status.Name()),
        ("paid", CellKind.Money, day => day.Paid),
        ("outstanding", CellKind.Money, day => day.Outstanding),
        ("incurred", CellKind.Money, day => day.Incurred));
}
