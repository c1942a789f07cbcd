using System.Text.Json;
using System.Text.Json.Serialization;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>An event as a claim's page lists it. In JSON it is the event's own fields, with these beside them.</summary>
/// <param name="Position">Absent for an event from a file, as is <paramref name="RecordedAt"/>.</param>
[JsonConverter(typeof(ClaimEntryConverter))]
public sealed record ClaimEntry(ClaimEvent Event, long? Position = null, DateTimeOffset? RecordedAt = null)
{
    /// <summary>It counts as never having happened.</summary>
    public bool Retracted { get; init; }

    internal static ClaimEntry Of(RecordedEvent recorded) => new(recorded.Event, recorded.Position, recorded.RecordedAt);

    /// <summary>What the event says beyond its type, date and amount, in words.</summary>
    internal string Detail()
    {
        var fields = EventFields.Of(Event);
        string?[] parts =
        [
            Retracted ? "RETRACTED" : null,
            Event.Part is { } part ? $"part {part}" : null,
            Event.CostType,
            Event.IsOpening ? "opening balance" : null,
            (Event as CaseEstimateChanged)?.Form.Name(),
            fields.Erodes == false ? "does not erode" : null,
            fields.Retracts is { } target ? $"retracts {target}" : null,
            fields.Segment,
            fields.Currency,
            fields.Attributes?.ToString(),
        ];
        return string.Join(", ", parts.OfType<string>());
    }

    /// <summary>The payment or the estimate, whichever the event has.</summary>
    internal decimal? Amount() =>
        (Event as CaseEstimateChanged)?.Amount ?? EventFields.Of(Event).Amount ?? (Event as Reopened)?.Outstanding;
}

internal sealed class ClaimEntryConverter : JsonConverter<ClaimEntry>
{
    public override ClaimEntry Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        throw new NotSupportedException($"Events are read by {nameof(EventJson)} alone.");

    public override void Write(Utf8JsonWriter writer, ClaimEntry value, JsonSerializerOptions options)
    {
        writer.WriteStartObject();
        EventJson.WriteProperties(writer, value.Event);
        if (value.Position is { } position)
            writer.WriteNumber("position", position);
        if (value.RecordedAt is { } recordedAt)
            writer.WriteString("recordedAt", recordedAt);
        if (value.Retracted)
            writer.WriteBoolean("retracted", true);
        writer.WriteEndObject();
    }
}
