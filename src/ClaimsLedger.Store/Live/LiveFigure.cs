using System.Text.Json;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Store;

/// <summary>Why a live figure is not up to date, and when it was made.</summary>
public sealed record Staleness(string Code, string Message, DateTimeOffset CalculatedAt);

/// <summary>One view of the live reserve, with the document that every reader of it shares.</summary>
public sealed class LiveFigure
{
    private readonly Lazy<byte[]> json;

    internal LiveFigure(AnalysisResult result, Staleness? stale)
    {
        Result =
            stale is null
                ? result
                : result with { Notes = [new Note(NoteCode.Stale, $"This figure is stale. {stale.Message}"), .. result.Notes] };
        Stale = stale;
        json = new(Serialize);
    }

    /// <summary>A <see cref="ReserveResult"/>, or by segment a <see cref="SegmentedResult"/>.</summary>
    public AnalysisResult Result { get; }

    public Staleness? Stale { get; }

    /// <summary>What <c>reserve --format json</c> gives, on one line, and with <c>stale</c> if it is.</summary>
    public ReadOnlyMemory<byte> Json => json.Value;

    private byte[] Serialize()
    {
        if (Stale is null)
            return JsonSerializer.SerializeToUtf8Bytes<object>(Result, ResultJson.Options);
        var document = ResultJson.ToObject(Result);
        document.Insert(0, "stale", ResultJson.ToObject(Stale));
        return JsonSerializer.SerializeToUtf8Bytes(document, ResultJson.Options);
    }
}
