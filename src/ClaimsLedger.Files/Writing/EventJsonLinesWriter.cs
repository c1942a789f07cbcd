using System.Buffers;
using System.Text.Json;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Files;

internal sealed class EventJsonLinesWriter : EventWriter
{
    private const int BlockBytes = 1 << 16;

    private readonly ArrayBufferWriter<byte> block = new(2 * BlockBytes);
    private readonly Utf8JsonWriter json;
    private readonly Stream output;

    public EventJsonLinesWriter(Stream output) => (this.output, json) = (output, new Utf8JsonWriter(block, EventJson.WriterOptions));

    private protected override void Write(ClaimEvent e, RecordedEvent? stamps)
    {
        json.WriteStartObject();
        EventJson.WriteProperties(json, e);

        // With neither, an import would order the event by its place in this file.
        if (e is { Sequence: null, RowOrder: 0 })
            json.WriteNumber("rowOrder", 0);
        if (stamps is not null)
        {
            json.WriteNumber("position", stamps.Position);
            json.WriteString("recordedAt", stamps.RecordedAt.UtcDateTime);
        }

        json.WriteEndObject();
        json.Flush();
        json.Reset();
        block.Write("\n"u8);
        if (block.WrittenCount >= BlockBytes)
            WriteBlock();
    }

    private protected override void Finish()
    {
        WriteBlock();
        json.Dispose();
    }

    private void WriteBlock()
    {
        output.Write(block.WrittenSpan);
        block.ResetWrittenCount();
    }
}
