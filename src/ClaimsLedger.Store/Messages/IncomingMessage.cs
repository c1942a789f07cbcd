using System.Text.Json;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Store;

/// <summary>A message from the bus: its bytes, and the event in them or the reason that there is none.</summary>
/// <param name="redelivered">The broker has handed it out before, so it may have been dealt with already.</param>
public sealed class IncomingMessage(byte[] body, bool redelivered)
{
    /// <summary>The longest body that is read. A longer one is rejected, and still kept whole.</summary>
    public const int BodyBytes = 4 << 20;

    public ParsedEvent Parsed { get; } = body.Length <= BodyBytes
        ? EventJson.Parse(Unwrap(body))
        : new Rejection(
            RejectionCodes.LimitExceeded,
            Field: null,
            FormattableString.Invariant($"The message has {body.Length} bytes; the limit is {BodyBytes}."));

    internal byte[] Body => body;

    internal bool Redelivered => redelivered;

    // No event has a 'messageType', so the body alone tells an envelope, whatever content type its sender gave it.
    private static ReadOnlySpan<byte> Unwrap(ReadOnlySpan<byte> body)
    {
        if (body.IndexOf("\"messageType\""u8) < 0)
            return body;

        var (message, typed) = (Range.All, false);
        var reader = new Utf8JsonReader(body);
        try
        {
            if (!reader.Read() || reader.TokenType != JsonTokenType.StartObject)
                return body;
            while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
            {
                var isMessage = reader.ValueTextEquals("message"u8);
                typed |= reader.ValueTextEquals("messageType"u8);
                reader.Read();
                var start = (int)reader.TokenStartIndex;
                reader.Skip();
                if (isMessage && !message.Equals(Range.All))
                    return body;
                if (isMessage)
                    message = start..(int)reader.BytesConsumed;
            }

            // Reading on makes the reader refuse anything after the envelope.
            reader.Read();
            return typed ? body[message] : body;
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException)
        {
            return body;
        }
    }
}
