using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Web;

/// <summary>Numbers as they are typed or pasted into a grid, and shown in its fields. A blank cell is null.</summary>
internal static partial class GridText
{
    /// <summary>A factor seldom has thousands, so a comma is its decimal mark unless it also has a point after them.</summary>
    public static double? Factor(string text, string what)
    {
        var hasThousands = text.Contains('.') && Thousands().IsMatch(text.Trim());
        var plain = hasThousands ? text.Replace(",", "") : text.Replace(',', '.');
        return Number(plain, text, what, "a factor above 0, such as 1.05", least: 1e-9);
    }

    /// <summary>With its sign or without: 70 and 70% are both 0.7.</summary>
    public static double? Percent(string text, string what) =>
        (double?)((decimal?)Number(text.Trim().TrimEnd('%').Replace(',', '.'), text, what, "a percentage, such as 70", least: 0) / 100);

    /// <summary>A comma is taken only between thousands. Anywhere else it may be a decimal mark, and is refused.</summary>
    public static double? Money(string text, string what) => Number(
        Thousands().IsMatch(text.Trim()) ? text.Replace(",", "") : text, text, what, "an amount such as 1,250,000.50", least: -1e18);

    public static string Of(double? number, string format) => number?.ToString(format, CultureInfo.InvariantCulture) ?? "";

    public static string OfPercent(double? share) => Of(100 * share, "0.########");

    /// <summary>The cells of a paste by their keys, as <c>grid.js</c> sends them.</summary>
    public static Dictionary<string, string> Pasted(object? value)
    {
        try
        {
            return JsonSerializer.Deserialize<Dictionary<string, string>>(value as string ?? "{}") ?? [];
        }
        catch (JsonException)
        {
            return [];
        }
    }

    private static double? Number(string plain, string typed, string what, string expected, double least)
    {
        if (string.IsNullOrWhiteSpace(typed))
            return null;

        var isNumber = double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out var number);
        return isNumber && number >= least && number <= 1e18
            ? number
            : throw new RefusalException(RefusalCode.InvalidNumber, $"{what} is {Rejection.Quote(typed)}, but must be {expected}.");
    }

    [GeneratedRegex(@"^-?[0-9]{1,3}(,[0-9]{3})+(\.[0-9]*)?$")]
    private static partial Regex Thousands();
}
