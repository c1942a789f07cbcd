using System.Text.Json;

namespace ClaimsLedger.Reserving;

internal static class EnumNames
{
    /// <summary>The name that a choice or a code has in flags and JSON: <c>LogLinear</c> is <c>log-linear</c>.</summary>
    public static string Name<T>(this T value)
        where T : struct, Enum => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());
}
