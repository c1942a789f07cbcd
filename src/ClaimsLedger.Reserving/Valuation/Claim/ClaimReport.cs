using System.Text.Json.Serialization;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>One claim: all its events, and its state, anomalies and reserve at a valuation date.</summary>
public sealed record ClaimReport : AnalysisResult
{
    [JsonPropertyOrder(-5)]
    public required string ClaimId { get; init; }

    /// <summary>
    /// <c>open</c>, <c>settled</c>, <c>voided</c>, <c>held</c>, <c>unreported</c> or, if no event counts, <c>retracted</c>.
    /// </summary>
    public required string State { get; init; }

    public DateOnly? Occurred { get; init; }

    public DateOnly? Reported { get; init; }

    public decimal Paid { get; init; }

    public decimal Outstanding { get; init; }

    public decimal Incurred => Paid + Outstanding;

    public int Reopenings { get; init; }

    /// <summary>What is still to pay on it by the multi-state model. Absent for a claim that is in no triangle.</summary>
    public double? Reserve => Explanation?.Reserve;

    public ClaimReserve? Explanation { get; init; }

    public Hold? Hold { get; init; }

    public IReadOnlyDictionary<string, string> Attributes { get; init; } = new Dictionary<string, string>();

    public IReadOnlyList<Anomaly> Anomalies { get; init; } = [];

    /// <summary>Where it stood at the end of each day on which it moved, up to the valuation date.</summary>
    public IReadOnlyList<ClaimState> Timeline { get; init; } = [];

    /// <summary>Each part and cost type as it was booked, at the valuation date. Absent if its events name none.</summary>
    public IReadOnlyList<AccountState>? Parts { get; init; }

    /// <summary>In the order in which they take effect, those after the valuation date included.</summary>
    public required IReadOnlyList<ClaimEntry> Events { get; init; }

    internal Exhibit? PartsExhibit => Parts is null ? null : Exhibit.Of(
        "Parts and cost types",
        Parts,
        ("part", CellKind.Text, account => account.Part),
        ("costType", CellKind.Text, account => account.CostType),
        ("state", CellKind.Text, account => account.Status.Name()),
        ("paid", CellKind.Money, account => account.Paid),
        ("outstanding", CellKind.Money, account => account.Outstanding));

    public override IEnumerable<Exhibit> Exhibits()
    {
        yield return Exhibit.Of(
            $"Events of claim {ClaimId}",
            Events,
            ("date", CellKind.Text, e => e.Event.Date),
            ("type", CellKind.Text, e => e.Event.Kind.Name()),
            ("amount", CellKind.Money, e => e.Amount()),
            ("detail", CellKind.Text, e => e.Detail()),
            ("source", CellKind.Text, e => e.Event.Source),
            ("eventId", CellKind.Text, e => e.Event.EventId),
            ("position", CellKind.Count, e => e.Position));
        yield return Exhibit.Of<ClaimReport>(
            "State",
            [this],
            ("state", CellKind.Text, c => c.State),
            ("occurred", CellKind.Text, c => c.Occurred),
            ("reported", CellKind.Text, c => c.Reported),
            ("paid", CellKind.Money, c => c.Paid),
            ("outstanding", CellKind.Money, c => c.Outstanding),
            ("incurred", CellKind.Money, c => c.Incurred),
            ("reopenings", CellKind.Count, c => c.Reopenings));
        if (PartsExhibit is { } parts)
            yield return parts;
        if (Anomalies.Count > 0)
        {
            yield return Exhibit.Of(
                "Anomalies",
                Anomalies,
                ("date", CellKind.Text, a => a.Date),
                ("eventId", CellKind.Text, a => a.EventId),
                ("anomaly", CellKind.Text, a => a.Message));
        }

        foreach (var exhibit in Explanation?.Exhibits() ?? [])
            yield return exhibit;
    }
}
