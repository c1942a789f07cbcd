using System.Text.Json;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Web;

/// <summary>Cuts a body into its events, each of which is then judged by itself: one object, an array, or JSON Lines.</summary>
internal static class EventBatch
{
    private static ReadOnlySpan<byte> Blank => " \t\r\n"u8;

    /// <param name="declaredLines">The media type says JSON Lines, so a broken first line is one bad event and not a bad body.</param>
    /// <exception cref="RefusalException">It is not clear where the events begin and end, or there are too many.</exception>
    public static List<Range> Split(ReadOnlySpan<byte> body, bool declaredLines)
    {
        var text = body.TrimStart(Blank);
        var firstLine = text.IndexOf((byte)'\n') is >= 0 and var end ? text[..end] : text;
        try
        {
            return text.StartsWith((byte)'[') && (!declaredLines || IsOneValue(text)) ? Items(body)
                : IsOneValue(text) ? [Range.All]
                : declaredLines || IsOneValue(firstLine) ? Lines(body)
                : Items(body);
        }
        catch (JsonException e)
        {
            throw new RefusalException(
                RefusalCode.MalformedJson,
                $"The body must be an event, an array of events or JSON Lines. Nothing was stored. {e.Message}",
                e);
        }
    }

    /// <summary>Also the way to the reader's own account of a body that is neither an array nor valid.</summary>
    private static List<Range> Items(ReadOnlySpan<byte> body)
    {
        var json = new Utf8JsonReader(body);
        List<Range> items = [];
        while (json.Read())
        {
            if (json.CurrentDepth == 0)
                continue;
            var start = (int)json.TokenStartIndex;
            json.Skip();
            Add(items, start..(int)json.BytesConsumed);
        }

        return items;
    }

    private static List<Range> Lines(ReadOnlySpan<byte> body)
    {
        List<Range> lines = [];
        foreach (var line in body.Split((byte)'\n'))
        {
            if (body[line].ContainsAnyExcept(Blank))
                Add(lines, line);
        }

        return lines;
    }

    private static bool IsOneValue(ReadOnlySpan<byte> text)
    {
        try
        {
            var json = new Utf8JsonReader(text);
            return json.Read() && json.TrySkip() && !text[(int)json.BytesConsumed..].ContainsAnyExcept(Blank);
        }
        catch (JsonException)
        {
            return false;
        }
    }

    private static void Add(List<Range> events, Range next) => events.Add(events.Count < ServerLimits.EventsPerRequest
        ? next
        : throw new RefusalException(
            RefusalCode.BatchTooLarge, $"A request may hold {ServerLimits.EventsPerRequest} events. Nothing was stored."));
}
