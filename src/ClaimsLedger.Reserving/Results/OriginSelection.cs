using static System.FormattableString;

namespace ClaimsLedger.Reserving;

/// <summary>How an origin's ultimate was selected: by weights of methods, or by hand.</summary>
/// <param name="Weights">By the name of the method. They add up to 1.</param>
/// <param name="Ultimate">An override, which stands in place of any weights.</param>
public sealed record OriginSelection(IReadOnlyDictionary<string, double>? Weights, double? Ultimate, string? Reason)
{
    internal string InWords => Weights is null
        ? "Override"
        : string.Join(", ", Weights.Where(weight => weight.Value > 0).Select(weight => Invariant($"{weight.Value:0.##%} {weight.Key}")));

    /// <summary>The selection that all the parts of a sum share, if they do. Overrides do not add up to one.</summary>
    internal static OriginSelection? Common(IReadOnlyList<OriginSelection?> parts) =>
        parts is [{ } first, ..] && parts.Skip(1).All(part => part is { Weights: not null } && part.InWords == first.InWords)
            ? first with { Reason = parts.All(part => part!.Reason == first.Reason) ? first.Reason : null }
            : null;

    /// <summary>Each origin's ultimate by each method, beside what was selected and why.</summary>
    internal static Exhibit Table(IReadOnlyList<ReserveFigures> origins)
    {
        var indications = origins.SelectMany(origin => origin.Indications?.Keys ?? []).Distinct()
            .Select(method => (method, CellKind.Money, (Func<ReserveFigures, object?>)(origin => origin.IndicationOf(method))));
        return Exhibit.Of(
            "Selected ultimates", origins,
            [
                ("segment", CellKind.Text, origin => origin.Segment),
                ("origin", CellKind.Text, origin => origin.Origin),
                .. indications,
                ("ultimate", CellKind.Money, origin => origin.Ultimate),
                ("ultimateLessIncurred", CellKind.Money, origin => origin.UltimateLessIncurred),
                ("lossRatio", CellKind.Percent, origin => origin.LossRatio),
                ("selection", CellKind.Text, origin => origin.Selection?.InWords),
                ("reason", CellKind.Text, origin => origin.Selection?.Reason),
            ]);
    }
}
