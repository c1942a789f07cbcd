using System.Globalization;
using ClaimsLedger.Claims;
using static System.FormattableString;

namespace ClaimsLedger.Store;

/// <summary>A point on the ledger's own clock. Only the events recorded by then count.</summary>
public abstract record KnownAt
{
    private static readonly string[] TimeFormats =
    [
        "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK", "yyyy-MM-dd'T'HH:mmK", "yyyy-MM-dd HH:mm:ss.FFFFFFFK", "yyyy-MM-dd HH:mmK",
        "yyyy-MM-dd HH:mm:ss.FFFFFFFzz",
    ];

    private KnownAt()
    {
    }

    /// <summary>
    /// Digits are a position, and <c>1234p2</c> is one with a version of the premium. An ISO date or timestamp is a time, and a
    /// date means its end. Anything else names a close.
    /// </summary>
    public static KnownAt Parse(string text)
    {
        var culture = CultureInfo.InvariantCulture;
        if (long.TryParse(text, NumberStyles.None, culture, out var position))
            return new Position(position);
        if (text.Split('p') is [var events, var premium] && Parse(events) is Position at && Parse(premium) is Position version)
            return at with { PremiumVersion = int.CreateSaturating(version.Value) };
        if (IsoDate.TryParse(text, out var date))
            return new LocalTime(date.ToDateTime(TimeOnly.MaxValue));

        // Nanoseconds, as 'date' and Go print them, are more digits than .NET reads.
        var time = text.IndexOf('.') is > 0 and var dot && text[(dot + 1)..].TakeWhile(char.IsAsciiDigit).Count() is > 7 and var digits
            ? text.Remove(dot + 8, digits - 7)
            : text;
        if (!DateTime.TryParseExact(time, TimeFormats, culture, DateTimeStyles.AdjustToUniversal, out var parsed))
            return new Close(text);
        return parsed.Kind == DateTimeKind.Utc ? new Instant(parsed) : new LocalTime(parsed);
    }

    /// <summary>The moment at which an event was recorded.</summary>
    public sealed record Position(long Value) : KnownAt
    {
        /// <summary>An import of premium moves no position. Null takes the last one that was made before the event.</summary>
        public int? PremiumVersion { get; init; }

        /// <summary>In the form that <see cref="Parse"/> reads.</summary>
        public string ToText() => PremiumVersion is null ? Invariant($"{Value}") : Invariant($"{Value}p{PremiumVersion}");
    }

    public sealed record Instant(DateTimeOffset Value) : KnownAt;

    /// <summary>A time in the ledger's zone.</summary>
    public sealed record LocalTime(DateTime Value) : KnownAt;

    public sealed record Close(string Name) : KnownAt;
}

/// <summary>What a <see cref="KnownAt"/> comes to.</summary>
/// <param name="Today">The day that it then was, which bounds the default valuation date.</param>
public sealed record LedgerMoment(long Position, DateOnly Today)
{
    /// <summary>The last import of premium that had been made, or 0.</summary>
    public int PremiumVersion { get; init; }
}
