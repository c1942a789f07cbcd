using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using static System.FormattableString;

namespace ClaimsLedger.Files;

/// <summary>What an import did, or in a dry run would do.</summary>
public sealed record ImportReport
{
    /// <summary>The most bad rows that a report lists. The file of bad rows has them all.</summary>
    internal const int ListedRejections = 1_000;

    /// <summary>Events that are new.</summary>
    public required long Accepted { get; init; }

    /// <summary>Events that were there already.</summary>
    public required long Duplicates { get; init; }

    /// <summary>Rows of a snapshot that repeat an earlier row, and count once.</summary>
    public long RepeatedRows { get; init; }

    /// <summary>Bad rows.</summary>
    public required long Rejected { get; init; }

    public required IReadOnlyList<BadRow> Rejections { get; init; }

    public required long Position { get; init; }

    public required bool DryRun { get; init; }

    /// <summary>Of the files alone, so they are the same in a dry run, in the import, and when it is repeated.</summary>
    public required IReadOnlyList<ControlTotals> Totals { get; init; }

    /// <summary>Of the same claims, with what the ledger had for them. Null where that makes no difference.</summary>
    public required IReadOnlyList<ControlTotals>? LedgerTotals { get; init; }

    /// <summary>Of the files' claims, with what the ledger had for them.</summary>
    public required IReadOnlyList<AnomalyCount> Anomalies { get; init; }

    public required IReadOnlyList<Note> Notes { get; init; }

    public required IReadOnlyList<FileReading> Files { get; init; }

    [JsonIgnore]
    public IReadOnlyList<ClaimEvent> FirstEvents { get; init; } = [];

    [JsonPropertyName("firstEvents")]
    public IEnumerable<JsonNode?>? FirstEventsAsJson => DryRun ? FirstEvents.Select(e => JsonNode.Parse(EventJson.ToJson(e))) : null;

    public IEnumerable<Exhibit> Exhibits()
    {
        List<(string Scope, ControlTotals Of)> totals =
        [
            .. Totals.Select(sum => (Files.Count == 1 ? "In the file" : "In the files", sum)),
            .. LedgerTotals?.Select(sum => ("With the ledger's own events", sum)) ?? [],
        ];
        yield return Exhibit.Of(
            "Control totals",
            totals,
            ("scope", CellKind.Text, row => row.Scope),
            ("currency", CellKind.Text, row => row.Of.Currency),
            ("claims", CellKind.Count, row => row.Of.Claims),
            ("open", CellKind.Count, row => row.Of.Open),
            ("held", CellKind.Count, row => row.Of.Held),
            ("paid", CellKind.Money, row => row.Of.Paid),
            ("outstanding", CellKind.Money, row => row.Of.Outstanding)) with
        { ShowsCents = true };

        foreach (var alike in Alike().Where(alike => alike[0].Columns.Count > 0))
        {
            yield return Exhibit.Of(
                $"Columns of {NamesOf(alike)}",
                alike[0].Columns,
                ("column", CellKind.Text, column => column.Header),
                ("field", CellKind.Text, column => column.Field ?? "(not read)"),
                ("readAs", CellKind.Text, column => column.Form),
                ("example", CellKind.Text, column => column.Example)) with
            { IsDetail = !DryRun };
        }

        if (DryRun && FirstEvents.Count > 0)
            yield return FirstEventsExhibit();
        if (Anomalies.Count > 0)
        {
            yield return Exhibit.Of(
                "Anomalies",
                Anomalies,
                ("claims", CellKind.Count, anomaly => anomaly.Claims),
                ("first", CellKind.Text, anomaly => anomaly.FirstClaim),
                ("anomaly", CellKind.Text, anomaly => anomaly.Message));
        }
    }

    public IEnumerable<string> Remarks() =>
    [
        .. Alike().Select(alike =>
            Invariant($"{NamesOf(alike)}: {alike.Sum(file => file.Rows):N0} row(s), read as {ShapeOf(alike)} ({alike[0].Format}).")),
        .. Notes.Select(note => $"Note: {note.Message}"),
        Invariant($"{(DryRun ? "Dry run, with nothing stored: " : "")}{Accepted:N0} event(s) accepted, {Duplicates:N0} duplicate(s), ")
        + Invariant($"{Rejected:N0} row(s) rejected. The ledger is at position {Position}."),
    ];

    private static string NamesOf(List<FileReading> alike) => Doubt.FileNames(alike.ConvertAll(file => file.Name));

    // The extracts of a series differ only in their dates.
    private static string ShapeOf(List<FileReading> alike) =>
        alike[0].Shape == alike[^1].Shape ? alike[0].Shape : $"{alike[0].Shape} to {alike[^1].Shape.Split(' ')[^1]}";

    private IEnumerable<List<FileReading>> Alike() =>
        Files.GroupBy(
            file => string.Join('\0', file.Columns.Select(column => $"{column.Header}\0{column.Field}")), (_, alike) => alike.ToList());

    private Exhibit FirstEventsExhibit() => Exhibit.Of(
        "First events",
        [.. FirstEvents.Select(EventFields.Of)],
        ("claim", CellKind.Text, e => e.ClaimId),
        ("date", CellKind.Text, e => e.Date),
        ("type", CellKind.Text, e => e.Type?.Name()),
        ("part", CellKind.Text, e => e.Part),
        ("costType", CellKind.Text, e => e.CostType),
        ("amount", CellKind.Money, e => e.Amount),
        ("outstanding", CellKind.Money, e => e.Outstanding),
        ("incurred", CellKind.Money, e => e.Incurred),
        ("change", CellKind.Money, e => e.Change),
        ("segment", CellKind.Text, e => e.Segment),
        ("currency", CellKind.Text, e => e.Currency),
        ("attributes", CellKind.Text, e => e.Attributes?.ToString())) with
    { ShowsCents = true };
}
