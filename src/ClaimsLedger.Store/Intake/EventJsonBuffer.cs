using System.Buffers;
using System.Text.Json;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Store;

/// <summary>Writes one event after another into the same memory.</summary>
internal sealed class EventJsonBuffer : IDisposable
{
    private readonly ArrayBufferWriter<byte> buffer = new();
    private readonly Utf8JsonWriter writer;

    public EventJsonBuffer() => writer = new Utf8JsonWriter(buffer, EventJson.WriterOptions);

    /// <summary>The event's JSON, good until the next call.</summary>
    public ReadOnlyMemory<byte> Of(ClaimEvent e)
    {
        buffer.ResetWrittenCount();
        writer.Reset();
        EventJson.Write(writer, e);
        writer.Flush();
        return buffer.WrittenMemory;
    }

    public void Dispose() => writer.Dispose();
}
