using System.Text;
using System.Text.Json;
using ClaimsLedger.Claims;
using static System.FormattableString;

namespace ClaimsLedger.Files;

/// <summary>
/// Splits JSON into its records without holding the file: the lines of JSON Lines, the items of an array, or objects that
/// follow one another. A line is handed over unjudged, so that one bad line does not spoil the rest.
/// </summary>
internal sealed class JsonRecords : IFilePass
{
    private readonly TextFile text;
    private readonly FileStream bytes;
    private readonly Stream utf8;
    private readonly byte[] buffer;
    private readonly byte lineEnd;
    private readonly bool isArray;
    private readonly bool isLines;
    private JsonReaderState state = new(new JsonReaderOptions { AllowMultipleValues = true, AllowTrailingCommas = true });
    private Range current;
    private int start;
    private int end;
    private bool isDrained;

    public JsonRecords(TextFile text)
    {
        (this.text, bytes) = (text, text.OpenBytes());
        // A byte of any encoding is at most three in UTF-8, so a small file never fills this.
        buffer = new byte[Math.Min(FileLimits.RowLength, 3 * bytes.Length + 1)];
        utf8 = text.Encoding is UTF8Encoding ? bytes : Encoding.CreateTranscodingStream(bytes, text.Encoding, Encoding.UTF8);
        var lines = text.Start.Split(['\n', '\r'], 3, StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        lineEnd = (byte)(text.Start.Contains('\n') || !text.Start.Contains('\r') ? '\n' : '\r');
        isArray = lines is [['[', ..], ..];
        isLines = !isArray && lines is [_] or [[.., '}'], ..] or [_, ['{', ..], ..];
    }

    /// <summary>From 1: the line in JSON Lines, and otherwise the record.</summary>
    public long Number { get; private set; }

    public ReadOnlySpan<byte> Current => buffer.AsSpan(current);

    public double Share => (double)bytes.Position / Math.Max(1, bytes.Length);

    public bool Read()
    {
        try
        {
            while (!(isLines ? TakeLine() : TakeValue()))
            {
                if (isDrained)
                    return false;
                Refill();
            }

            return true;
        }
        catch (JsonException e)
        {
            throw new RefusalException(
                RejectionCodes.MalformedJson,
                Invariant($"{text.File.Name}, line {e.LineNumber + 1}: the JSON is malformed or cut short, in record {Number + 1}."),
                e);
        }
        catch (DecoderFallbackException e)
        {
            throw text.Undecodable(e);
        }
    }

    public void Dispose()
    {
        utf8.Dispose();
        bytes.Dispose();
    }

    private bool TakeLine()
    {
        while (start < end)
        {
            var length = buffer.AsSpan(start..end).IndexOf(lineEnd);
            if (length < 0 && !isDrained)
                return false;
            current = start..(length < 0 ? end : start + length);
            start = Math.Min(end, current.End.Value + 1);
            Number++;
            if (Current.ContainsAnyExcept(" \t\r\u001A"u8))
                return true;
        }

        return false;
    }

    private bool TakeValue()
    {
        while (true)
        {
            var json = new Utf8JsonReader(buffer.AsSpan(start..end), isDrained, state);
            if (!json.Read())
                return false;
            var from = start + (int)json.TokenStartIndex;
            var isBracket = isArray && json.CurrentDepth == 0 && json.TokenType is JsonTokenType.StartArray or JsonTokenType.EndArray;
            if (!isBracket && !json.TrySkip())
                return false;
            (start, state) = (start + (int)json.BytesConsumed, json.CurrentState);
            if (isBracket)
                continue;
            current = from..start;
            Number++;
            return true;
        }
    }

    private void Refill()
    {
        if (end - start == buffer.Length)
            throw FileLimits.RowTooLong(text.File.Name, Number + 1);
        buffer.AsSpan(start..end).CopyTo(buffer);
        (start, end) = (0, end - start);
        end += utf8.ReadAtLeast(buffer.AsSpan(end), buffer.Length - end, throwOnEndOfStream: false);
        isDrained = end < buffer.Length;
    }
}
