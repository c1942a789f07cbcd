using System.Diagnostics.CodeAnalysis;
using System.Text;

namespace ClaimsLedger.Claims;

/// <summary>Why an event was not taken.</summary>
/// <param name="Code">One of <see cref="RejectionCodes"/>.</param>
/// <param name="Field">The field at fault, by its JSON name, if there is one.</param>
public sealed record Rejection(string Code, string? Field, string Message)
{
    /// <summary>A stored event has this identity and other content.</summary>
    internal static Rejection Conflict(ClaimEvent stored, ClaimEvent offered)
    {
        var field = EventFields.Of(stored).FirstDifference(EventFields.Of(offered));
        return new(
            RejectionCodes.Conflict,
            field,
            $"eventId {Quote(offered.EventId)} of source {Quote(offered.Source)} is already used by an event with another "
            + $"'{field}'. To correct an event, retract it and send the correction under a new id.");
    }

    /// <summary>A user's text, made short and safe to show in a message.</summary>
    internal static string Quote(ReadOnlySpan<char> text)
    {
        const int Shown = 60;
        var shown = new StringBuilder("'");
        foreach (var rune in text[..Math.Min(text.Length, Shown)].EnumerateRunes())
            shown.Append(Rune.IsControl(rune) ? Rune.ReplacementChar : rune);
        return shown.Append(text.Length > Shown ? "...'" : "'").ToString();
    }
}

/// <summary>The reason codes of a <see cref="Rejection"/>. Programs may rely on them.</summary>
public static class RejectionCodes
{
    public const string MalformedJson = "malformed-json";
    public const string MissingField = "missing-field";
    public const string UnexpectedField = "unexpected-field";
    public const string InvalidValue = "invalid-value";
    public const string UnknownType = "unknown-type";
    public const string LimitExceeded = "limit-exceeded";
    public const string Conflict = "conflict";
}

/// <summary>An event, or the reason that there is none.</summary>
public readonly record struct ParsedEvent(ClaimEvent? Event, Rejection? Rejection)
{
    [MemberNotNullWhen(true, nameof(Event))]
    [MemberNotNullWhen(false, nameof(Rejection))]
    public bool IsValid => Event is not null;

    public static implicit operator ParsedEvent(ClaimEvent valid) => new(valid, null);

    public static implicit operator ParsedEvent(Rejection rejection) => new(null, rejection);
}
