using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using static System.FormattableString;

namespace ClaimsLedger.Files;

/// <summary>What a result states beside its tables, as sentences: its date and position, the held claims and the notes.</summary>
public static class ResultRemarks
{
    public static IEnumerable<string> Of(AnalysisResult result) => Of(result, OptionNames.AsFlags);

    /// <summary>For a reader who has no command line.</summary>
    public static IEnumerable<string> WithoutFlags(AnalysisResult result) => Of(result, OptionNames.AsKeys);

    private static IEnumerable<string> Of(AnalysisResult result, Func<string, string> spell)
    {
        string?[] scope =
        [
            result.AsOf is { } date ? $"Valued at {date.ToIso()}" : "Valued at the latest diagonal",
            result.Position is { } position ? Invariant($"ledger position {position}") : null,
            result.PremiumVersion is { } premium ? Invariant($"premium version {premium}") : null,
            result.Segment is { } segment ? $"segment {segment}" : null,
            result.Currency is { } currency ? $"in {currency}" : null,
            result.ClaimView.InWords,
        ];
        var held = result.Held.Claims == 0
            ? "No claim is held."
            : Invariant($"Held and left out: {result.Held.Claims:N0} claim(s), ")
                + Invariant($"{result.Held.Paid:N2} paid, {result.Held.Outstanding:N2} outstanding.");
        yield return $"{string.Join(", ", scope.OfType<string>())}. {held}";

        foreach (var note in result.Notes)
            yield return $"Note: {spell(note.Wording)}";
        var parts = result switch
        {
            SegmentedResult bySegment => bySegment.Segments.Select(outcome => (Name: outcome.Segment, outcome.Result)),
            CostTypeResults byCostType => byCostType.CostTypes.Select(outcome => (Name: outcome.CostType, outcome.Result)),
            _ => [],
        };
        foreach (var (name, own) in parts)
        {
            foreach (var note in own?.Notes.Except(result.Notes) ?? [])
                yield return $"Note: {name}: {spell(note.Wording)}";
        }
    }
}
