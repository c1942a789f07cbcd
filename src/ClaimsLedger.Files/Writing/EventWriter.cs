using ClaimsLedger.Claims;

namespace ClaimsLedger.Files;

public enum EventFileFormat
{
    Csv,
    JsonLines,
}

/// <summary>
/// Writes events one by one, in constant memory, as a file that imports to exactly the same events. Disposing it flushes
/// it, and leaves the stream open.
/// </summary>
public abstract class EventWriter : IDisposable
{
    private protected EventWriter()
    {
    }

    /// <param name="recorded">The events will be <see cref="RecordedEvent"/>s, so CSV needs columns for the ledger's stamps.</param>
    public static EventWriter Create(Stream output, EventFileFormat format, bool recorded = false) =>
        format == EventFileFormat.Csv ? new EventCsvWriter(output, recorded) : new EventJsonLinesWriter(output);

    /// <summary>The format that a name such as <c>events.jsonl.gz</c> asks for, or null if it asks for none.</summary>
    public static EventFileFormat? FormatOf(string? path) =>
        Path.GetExtension(path?.ToLowerInvariant() is [.. var inner, '.', 'g', 'z'] ? inner : path?.ToLowerInvariant()) switch
        {
            ".csv" => EventFileFormat.Csv,
            ".jsonl" or ".ndjson" or ".json" => EventFileFormat.JsonLines,
            _ => null,
        };

    public void Write(ClaimEvent e) => Write(e, null);

    public void Write(RecordedEvent recorded) => Write(recorded.Event, recorded);

    public void Dispose()
    {
        Finish();
        GC.SuppressFinalize(this);
    }

    private protected abstract void Write(ClaimEvent e, RecordedEvent? stamps);

    private protected abstract void Finish();
}
