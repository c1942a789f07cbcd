using System.Text.Json;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Web;

/// <summary>A query parameter. A route declares each once, and from that it is read, documented, and told from a misspelling.</summary>
internal sealed record Parameter(string Name, string Description)
{
    public static Parameter AsOf { get; } =
        new("asOf", "The valuation date. By default the end of the newest event's month, or today if earlier");

    public static Parameter KnownAt { get; } = new("knownAt", "Only events recorded by this position, timestamp or close");

    public static Parameter Segment { get; } = new("segment", "Only this segment");

    public static Parameter Currency { get; } = new("currency", "Only this currency");

    public static Parameter Where { get; } = new("where", "Only claims with this attribute: KEY=VALUE") { Kind = JsonValueKind.Array };

    public static Parameter By { get; } = new("by", "Give each segment or cost type a result of its own") { Choices = Breakdowns.Names };

    public static Parameter Basis { get; } = new("basis", "Assumptions to start from: 'live' for the live basis, or a JSON object");

    public static Parameter Format { get; } = new("format", "The form of the result") { Choices = ["json", "csv", "xlsx"] };

    public static Parameter MinPosition { get; } =
        new("minPosition", "Wait until the result includes the write that returned this position") { Kind = JsonValueKind.Number };

    /// <summary>Those that choose the claims and the two clocks.</summary>
    public static IReadOnlyList<Parameter> Selecting { get; } = [AsOf, KnownAt, Segment, Currency, Where];

    /// <summary>Text, a whole number, true or false, or text that may be repeated.</summary>
    public JsonValueKind Kind { get; init; } = JsonValueKind.String;

    public IReadOnlyList<string> Choices { get; init; } = [];

    public bool IsRequired { get; init; }

    public static Parameter Of(Assumption assumption) => new(assumption.Name, $"{assumption.Description}. Must be {assumption.Expected}")
    {
        Choices = ReserveBasis.ChoicesOf(assumption),
        Kind = assumption.Form switch
        {
            AssumptionForm.Switch => JsonValueKind.True,
            AssumptionForm.List => JsonValueKind.Array,
            _ => JsonValueKind.String,
        },
    };

    /// <summary>Everything that an analysis takes.</summary>
    public static IEnumerable<Parameter> Of(Analysis analysis) =>
        [.. Selecting, By, Basis, Format, MinPosition, .. analysis.Assumptions.Select(Of)];
}
