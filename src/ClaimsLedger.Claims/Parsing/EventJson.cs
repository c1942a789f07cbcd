using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace ClaimsLedger.Claims;

/// <summary>An event as one JSON object: the shape on the bus, over HTTP and in JSON Lines.</summary>
public static class EventJson
{
    /// <summary>For writers of JSON that is never placed in a page, where letters such as é can stay as they are.</summary>
    internal static JsonWriterOptions WriterOptions { get; } = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static ParsedEvent Parse(string json) => Parse(Encoding.UTF8.GetBytes(json));

    public static ParsedEvent Parse(ReadOnlySpan<byte> utf8) =>
        ReadFields(utf8, out var fields) is { } rejection ? rejection : EventParser.Parse(fields);

    /// <summary>Reads the fields without judging the event, for a caller that has defaults to fill in first.</summary>
    internal static Rejection? ReadFields(ReadOnlySpan<byte> utf8, out EventFields fields)
    {
        var reader = new EventJsonReader(utf8);
        var rejection = reader.Read();
        fields = reader.Fields;
        return rejection;
    }

    public static string ToJson(ClaimEvent e)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(buffer, WriterOptions))
            Write(writer, e);
        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }

    public static void Write(Utf8JsonWriter writer, ClaimEvent e)
    {
        writer.WriteStartObject();
        WriteProperties(writer, e);
        writer.WriteEndObject();
    }

    /// <summary>Writes into an object that is already open, so that a caller can add <c>position</c> and <c>recordedAt</c>.</summary>
    internal static void WriteProperties(Utf8JsonWriter writer, ClaimEvent e)
    {
        var fields = EventFields.Of(e);
        writer.WriteString("source", e.Source);
        writer.WriteString("eventId", e.EventId);
        writer.WriteString("claimId", e.ClaimId);
        writer.WriteString("type", e.Kind.Name());
        writer.WriteString("date", e.Date.ToIso());
        writer.Optional("sequence", e.Sequence);
        writer.Optional("rowOrder", e.RowOrder == 0 ? null : e.RowOrder);
        writer.Optional("segment", fields.Segment);
        writer.Optional("currency", fields.Currency);
        writer.Optional("amount", fields.Amount);
        writer.Optional("outstanding", fields.Outstanding);
        writer.Optional("incurred", fields.Incurred);
        writer.Optional("change", fields.Change);
        writer.Optional("retracts", fields.Retracts);
        writer.Optional("part", e.Part);
        writer.Optional("costType", e.CostType);
        if (e.IsOpening)
            writer.WriteBoolean("opening", true);
        if (fields.Erodes is { } erodes)
            writer.WriteBoolean("erodes", erodes);
        if (fields.Attributes is { } attributes)
        {
            writer.WriteStartObject("attributes");
            foreach (var (key, value) in attributes)
                writer.WriteString(key, value);
            writer.WriteEndObject();
        }
    }

    private static void Optional(this Utf8JsonWriter writer, string name, string? text)
    {
        if (text is not null)
            writer.WriteString(name, text);
    }

    private static void Optional(this Utf8JsonWriter writer, string name, decimal? number)
    {
        if (number is { } given)
            writer.WriteNumber(name, given);
    }
}
