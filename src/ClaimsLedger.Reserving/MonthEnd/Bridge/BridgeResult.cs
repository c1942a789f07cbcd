using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace ClaimsLedger.Reserving;

/// <summary>The difference between two valuations that differ in one thing.</summary>
/// <param name="Name">A stable name, in kebab case.</param>
/// <param name="Amount">The change in the reserve.</param>
/// <param name="Paid">The change in paid to date.</param>
public sealed record BridgeStep(string Name, string Label, decimal Amount, decimal Paid)
{
    /// <summary>The change in the expected final cost, which is what the step adds to the cost of claims in the accounts.</summary>
    public decimal Ultimate => Amount + Paid;
}

/// <summary>A claim's reserve at the two ends of a bridge.</summary>
/// <param name="Paid">The change in its paid to date.</param>
/// <param name="Causes">Any of <c>new</c>, <c>late-booked</c>, <c>retracted</c>, <c>closed</c> and <c>reopened</c>.</param>
public sealed record ClaimMove(string ClaimId, string Segment, decimal Opening, decimal Closing, decimal Paid, IReadOnlyList<string> Causes)
{
    public decimal Change => Closing - Opening;
}

/// <summary>An assumption at the two ends of a bridge. It is absent at an end whose method does not use it.</summary>
public sealed record BasisChange(string Name, JsonNode? From, JsonNode? To)
{
    /// <summary>An assumption's value as a table holds it: a number as a number, and a list in words.</summary>
    internal static object Cell(JsonNode? value) => value switch
    {
        null => "not set",
        JsonArray or JsonObject => BasisWords.Of(value),
        _ => double.TryParse(value.ToJsonString(), CultureInfo.InvariantCulture, out var number) ? number : Assumption.TextOf(value),
    };
}

/// <summary>Why the undiscounted reserve changed. <see cref="Opening"/> plus the steps is <see cref="Closing"/>, to the cent.</summary>
public sealed record BridgeResult(
    [property: JsonPropertyOrder(-3)] string From,
    [property: JsonPropertyOrder(-3)] string To,
    Revaluing? Revaluing,
    decimal Opening,
    IReadOnlyList<BridgeStep> Steps,
    decimal Closing,
    IReadOnlyList<BasisChange> BasisChanges,
    IReadOnlyList<ClaimMove> Claims) : AnalysisResult
{
    /// <summary>Each origin's ultimate at the two ends, and its actual against expected.</summary>
    public IReadOnlyList<OriginChange> Origins { get; init; } = [];

    public override IEnumerable<Exhibit> Exhibits()
    {
        (string Label, decimal Reserve, decimal? Paid, decimal? Ultimate)[] rows =
        [
            ($"Opening reserve, {From}", Opening, null, null),
            .. Steps.Select(step => (step.Label, step.Amount, (decimal?)step.Paid, (decimal?)step.Ultimate)),
            ($"Closing reserve, {To}", Closing, Steps.Sum(step => step.Paid), Steps.Sum(step => step.Ultimate)),
        ];
        var steps = Exhibit.Of(
            $"Bridge from {From} to {To}",
            rows,
            ("step", CellKind.Text, row => row.Label),
            ("reserve", CellKind.Money, row => row.Reserve),
            ("changeInPaid", CellKind.Money, row => row.Paid),
            ("changeInUltimate", CellKind.Money, row => row.Ultimate));
        yield return steps with { EndsInTotal = true, ShowsCents = true };

        if (Claims.Count > 0)
        {
            yield return Exhibit.Of(
                "Claims that moved the reserve most",
                Claims,
                ("claim", CellKind.Text, c => c.ClaimId),
                ("segment", CellKind.Text, c => c.Segment),
                ("opening", CellKind.Money, c => c.Opening),
                ("closing", CellKind.Money, c => c.Closing),
                ("change", CellKind.Money, c => c.Change),
                ("paid", CellKind.Money, c => c.Paid),
                ("causes", CellKind.Text, c => c.Causes.Count == 0 ? null : string.Join(", ", c.Causes)));
        }

        foreach (var exhibit in Origins.Count > 0 ? OriginChange.Exhibits(Origins) : [])
            yield return exhibit;

        if (BasisChanges.Count > 0)
        {
            yield return Exhibit.Of(
                "Changes of basis",
                BasisChanges,
                ("assumption", CellKind.Text, c => c.Name),
                ("from", CellKind.Text, c => BasisChange.Cell(c.From)),
                ("to", CellKind.Text, c => BasisChange.Cell(c.To)));
        }
    }
}
