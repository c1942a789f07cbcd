using System.Text.Json;
using System.Text.Json.Serialization;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>An analysis run on the money of each cost type by itself.</summary>
public sealed record CostTypeResults(IReadOnlyList<CostTypeOutcome> CostTypes) : AnalysisResult
{
    /// <summary>Tables of one title are stacked, with the cost type in front. Failures come last.</summary>
    public override IEnumerable<Exhibit> Exhibits() => SegmentedResult.Stacked(
        "costType", "Cost types without a result", [.. CostTypes.Select(one => new SegmentOutcome(one.CostType, one.Result, one.Error))]);
}

/// <summary>A cost type's result, or the reason that it has none. In JSON it is the result itself, or <c>error</c>.</summary>
[JsonConverter(typeof(CostTypeOutcomeConverter))]
public sealed record CostTypeOutcome(string CostType, AnalysisResult? Result, Note? Error);

internal sealed class CostTypeOutcomeConverter : JsonConverter<CostTypeOutcome>
{
    public override CostTypeOutcome Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        throw new NotSupportedException("The document does not say which kind of result it holds.");

    public override void Write(Utf8JsonWriter writer, CostTypeOutcome value, JsonSerializerOptions options) =>
        JsonSerializer.Serialize(writer, value.Result ?? FailureOf(value), options);

    private static object FailureOf(CostTypeOutcome outcome) =>
        new { outcome.CostType, Error = OptionNames.AsFlags(outcome.Error!.Wording), ErrorCode = outcome.Error.Code };
}
