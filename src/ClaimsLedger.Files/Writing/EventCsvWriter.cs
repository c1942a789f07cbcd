using System.Globalization;
using System.Text.Json;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Files;

internal sealed class EventCsvWriter : EventWriter
{
    private static readonly string[] Headers =
    [
        "source", "eventId", "claimId", "type", "date", "sequence", "rowOrder", "amount", "outstanding", "incurred", "change", "erodes",
        "segment", "currency", "retracts", "attributes",
    ];

    private static readonly JsonSerializerOptions AttributeJson = new() { Encoder = EventJson.WriterOptions.Encoder };

    private readonly ExcelUtf8Writer writer;
    private readonly bool recorded;

    public EventCsvWriter(Stream output, bool recorded)
    {
        (writer, this.recorded) = (new ExcelUtf8Writer(output), recorded);
        writer.Write(string.Join(',', Headers) + (recorded ? ",position,recordedAt" : "") + ",part,costType,opening\n");
    }

    private protected override void Write(ClaimEvent e, RecordedEvent? stamps)
    {
        var fields = EventFields.Of(e);
        writer.WriteExactText(e.Source);
        Text(e.EventId);
        Text(e.ClaimId);
        Text(e.Kind.Name());
        Value<DateOnly>(e.Date, "O");
        Value(e.Sequence);
        Value<int>(e.RowOrder == 0 && e.Sequence is not null ? null : e.RowOrder);
        Value(fields.Amount);
        Value(fields.Outstanding);
        Value(fields.Incurred);
        Value(fields.Change);
        Text(fields.Erodes == false ? "false" : null);
        Text(fields.Segment);
        Text(fields.Currency);
        Text(fields.Retracts);
        Text(fields.Attributes is { } attributes ? JsonSerializer.Serialize(attributes.ToDictionary(), AttributeJson) : null);
        if (recorded)
        {
            Value(stamps?.Position);
            Value(stamps?.RecordedAt.UtcDateTime, "O");
        }

        Text(e.Part);
        Text(e.CostType);
        Text(e.IsOpening ? "true" : null);
        writer.Write('\n');
    }

    private protected override void Finish() => writer.Dispose();

    private void Text(string? text)
    {
        writer.Write(',');
        writer.WriteExactText(text);
    }

    private void Value<T>(T? value, string? format = null)
        where T : struct, ISpanFormattable
    {
        Span<char> text = stackalloc char[40];
        text[0] = ',';
        var length = 0;
        value?.TryFormat(text[1..], out length, format, CultureInfo.InvariantCulture);
        writer.Write(text[..(length + 1)]);
    }
}
