namespace ClaimsLedger.Reserving;

/// <summary>An origin's ultimate at the two ends of a bridge, and its movement between them against what the opening expected.</summary>
/// <param name="PriorUltimate">Zero for an origin that has begun since.</param>
/// <param name="ExpectedIncurred">Absent where the incurred triangle gives no pattern.</param>
public sealed record OriginChange(
    string Origin, double PriorUltimate, double Ultimate, double ExpectedPaid, decimal ActualPaid, double? ExpectedIncurred,
    decimal ActualIncurred)
{
    /// <summary>The part of <see cref="ActualPaid"/> that is on losses since the opening, for which it did not reserve.</summary>
    public decimal NewLossesPaid { get; init; }

    /// <summary>The same part of <see cref="ActualIncurred"/>.</summary>
    public decimal NewLossesIncurred { get; init; }

    internal static OriginChange Sum(string origin, IReadOnlyList<OriginChange> parts) => new(
        origin, parts.Sum(part => part.PriorUltimate), parts.Sum(part => part.Ultimate),
        parts.Sum(part => part.ExpectedPaid), parts.Sum(part => part.ActualPaid),
        parts.Aggregate((double?)0, (sum, part) => sum + part.ExpectedIncurred), parts.Sum(part => part.ActualIncurred))
    {
        NewLossesPaid = parts.Sum(part => part.NewLossesPaid),
        NewLossesIncurred = parts.Sum(part => part.NewLossesIncurred),
    };

    internal static IEnumerable<Exhibit> Exhibits(IReadOnlyList<OriginChange> origins)
    {
        OriginChange[] rows = [.. origins, Sum("total", origins)];
        var change = Exhibit.Of(
            "Change in ultimate by origin", rows,
            ("origin", CellKind.Text, row => row.Origin),
            ("priorUltimate", CellKind.Money, row => row.PriorUltimate),
            ("ultimate", CellKind.Money, row => row.Ultimate),
            ("change", CellKind.Money, row => row.Ultimate - row.PriorUltimate));
        var experience = Exhibit.Of(
            "Actual against expected", rows,
            ("origin", CellKind.Text, row => row.Origin),
            ("expectedPaid", CellKind.Money, row => row.ExpectedPaid),
            ("actualPaid", CellKind.Money, row => row.ActualPaid),
            ("ofWhichNewLosses", CellKind.Money, row => row.NewLossesPaid),
            ("paidOverExpected", CellKind.Money, row => (double)(row.ActualPaid - row.NewLossesPaid) - row.ExpectedPaid),
            ("expectedIncurred", CellKind.Money, row => row.ExpectedIncurred),
            ("actualIncurred", CellKind.Money, row => row.ActualIncurred),
            ("ofWhichNewIncurred", CellKind.Money, row => row.NewLossesIncurred),
            ("incurredOverExpected", CellKind.Money, row => (double)(row.ActualIncurred - row.NewLossesIncurred) - row.ExpectedIncurred));
        return [change with { EndsInTotal = true, ShowsCents = true }, experience with { EndsInTotal = true }];
    }
}
