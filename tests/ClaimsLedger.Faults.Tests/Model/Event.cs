using System.Text.Json;
using System.Text.Json.Serialization;

namespace ClaimsLedger.Faults.Tests;

/// <summary>An event as a claims system knows it. Nothing in this folder uses the product's code.</summary>
internal sealed record Event(string Source, string EventId, string ClaimId, string Type, DateOnly Date, int Sequence)
{
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
    };

    public string? Segment { get; init; }

    public decimal? Amount { get; init; }

    public bool? Erodes { get; init; }

    public decimal? Outstanding { get; init; }

    public decimal? Incurred { get; init; }

    public decimal? Change { get; init; }

    public string? Retracts { get; init; }

    public static Event Parse(string json) => JsonSerializer.Deserialize<Event>(json, Json)!;

    public static string ToJsonLines(IEnumerable<Event> events) => string.Join('\n', events.Select(e => e.ToJson()));

    public string ToJson() => JsonSerializer.Serialize(this, Json);
}
