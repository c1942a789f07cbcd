using System.Globalization;

namespace ClaimsLedger.Claims;

/// <summary>Dates as <c>yyyy-MM-dd</c>, the one form that no culture reads differently.</summary>
internal static class IsoDate
{
    public static string ToIso(this DateOnly date) => date.ToString("O", CultureInfo.InvariantCulture);

    public static bool TryParse(ReadOnlySpan<char> text, out DateOnly date) =>
        DateOnly.TryParseExact(text, "O", CultureInfo.InvariantCulture, DateTimeStyles.None, out date);
}
