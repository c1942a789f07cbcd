using System.Globalization;

namespace ClaimsLedger.Claims;

/// <summary>The rules that keep sums of booked money exact, and so independent of their order.</summary>
internal static class Money
{
    /// <summary>At this many places a <see cref="decimal"/> holds any sum up to 7.9e18 without rounding.</summary>
    public const int BookedPlaces = 10;

    /// <summary>An amount as it enters a balance. The event keeps the amount as given.</summary>
    public static decimal Booked(decimal amount) =>
        amount.Scale <= BookedPlaces ? amount : decimal.Round(amount, BookedPlaces, MidpointRounding.ToEven);

    /// <summary>The same value without trailing zeros, which record how a sum was reached.</summary>
    public static decimal Trimmed(decimal amount) => amount == 0 ? 0 : amount / 1.0000000000000000000000000000m;

    /// <summary>Reads a plain decimal such as <c>-1250.00</c>: no grouping, exponent, space or currency sign.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out decimal amount) =>
        decimal.TryParse(
            text, NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out amount);
}
