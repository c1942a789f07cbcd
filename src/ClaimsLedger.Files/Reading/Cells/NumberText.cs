using System.Collections.Frozen;
using System.Globalization;

namespace ClaimsLedger.Files;

/// <summary>Reads a number as people write one: grouped, with a currency sign, in brackets or with a trailing minus.</summary>
internal static class NumberText
{
    private const int Longest = 64;
    private const string GroupMarks = " \u00A0\u202F\u2009'’";

    // A list, since any three letters would let through MIO and TSD, which scale the amount.
    private static readonly FrozenSet<string>.AlternateLookup<ReadOnlySpan<char>> CurrencyWords = (
        "USD EUR GBP CHF JPY CNY AUD NZD CAD SEK NOK DKK ISK PLN CZK HUF RON ZAR INR SGD HKD BRL MXN AED SAR ILS TRY KRW "
        + "US$ A$ AU$ C$ CA$ NZ$ HK$ S$ R$ kr kr. Fr. zł Kč Ft Rs Rs.")
        .Split(' ').ToFrozenSet(StringComparer.Ordinal).GetAlternateLookup<ReadOnlySpan<char>>();

    /// <summary>Reads <c>-1250.50</c> and nothing more adorned, nor <c>1.250</c>, which some write for 1250.</summary>
    public static bool TryParsePlain(ReadOnlySpan<char> text, out decimal value)
    {
        value = 0;
        var isNegative = text is ['-', ..];
        var digits = isNegative ? text[1..] : text;
        if (digits.Length is 0 or > 19)
            return false;

        var (units, point) = (0UL, -1);
        for (var i = 0; i < digits.Length; i++)
        {
            if (char.IsAsciiDigit(digits[i]))
                units = 10 * units + (uint)(digits[i] - '0');
            else if (digits[i] == '.' && point < 0 && i > 0)
                point = i;
            else
                return false;
        }

        var scale = point < 0 ? 0 : digits.Length - point - 1;
        var (low, middle) = unchecked(((int)units, (int)(units >> 32)));
        value = new decimal(low, middle, 0, isNegative && units != 0, (byte)scale);
        return scale != 3 || point > 3 || digits[0] == '0';
    }

    /// <param name="currency">The sign or code beside the number, if there is one.</param>
    public static bool TryParse(ReadOnlySpan<char> text, DecimalMark mark, out decimal value, out ReadOnlySpan<char> currency)
    {
        value = 0;
        currency = default;
        if (text.Length > Longest)
            return false;

        // Signs, brackets and a currency come in any nesting: -$5, $-5, ($5), $(5), 5- €.
        var signs = 0;
        var isNegative = false;
        for (var before = -1; before != text.Length;)
        {
            before = text.Length;
            text = text.Trim();
            if (text is ['(', .., ')'] or ['-' or '−' or '–' or '+', ..] or [.., '-' or '−'])
            {
                (signs, isNegative) = (signs + 1, text[0] != '+');
                text = text[0] == '(' && text[^1] == ')' ? text[1..^1] : text[0] is '-' or '−' or '–' or '+' ? text[1..] : text[..^1];
            }
            else if (currency.IsEmpty)
            {
                currency = TakeCurrency(ref text);
            }
        }

        if (signs > 1 || !TryParseDigits(text, mark, out value))
            return false;
        value = isNegative && value != 0 ? -value : value;
        return true;
    }

    private static ReadOnlySpan<char> TakeCurrency(scoped ref ReadOnlySpan<char> text)
    {
        var whole = text;
        for (var length = Math.Min(3, whole.Length - 1); length > 0; length--)
        {
            if (IsCurrency(whole[..length]))
            {
                text = whole[length..];
                return whole[..length];
            }

            if (IsCurrency(whole[^length..]))
            {
                text = whole[..^length];
                return whole[^length..];
            }
        }

        return default;
    }

    public static bool IsCurrency(ReadOnlySpan<char> text) =>
        text is [var sign] ? char.GetUnicodeCategory(sign) == UnicodeCategory.CurrencySymbol : CurrencyWords.Contains(text);

    private static bool TryParseDigits(ReadOnlySpan<char> text, DecimalMark mark, out decimal value)
    {
        value = 0;
        var (point, otherMark) = mark == DecimalMark.Point ? ('.', ',') : (',', '.');
        var whole = text.IndexOfAny(point, 'e', 'E') is >= 0 and var end ? text[..end] : text;
        var at = whole.IndexOfAnyExceptInRange('0', '9');
        var groupMark = at < 0 ? '\0' : whole[at];
        if (at >= 0 && !((groupMark == otherMark || GroupMarks.Contains(groupMark)) && IsGrouped(whole, groupMark)))
            return false;

        Span<char> plain = stackalloc char[Longest];
        var length = 0;
        foreach (var c in whole)
        {
            if (c != groupMark)
                plain[length++] = c;
        }

        foreach (var c in text[whole.Length..])
        {
            if (c == otherMark || c == '\0')
                return false;
            plain[length++] = c == point ? '.' : c;
        }

        return decimal.TryParse(
            plain[..length], NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent, CultureInfo.InvariantCulture, out value);
    }

    // Threes, or India's twos before a last three.
    private static bool IsGrouped(ReadOnlySpan<char> whole, char groupMark)
    {
        var (index, middle) = (0, 0);
        foreach (var range in whole.Split(groupMark))
        {
            var group = whole[range];
            var isLast = range.End.Value == whole.Length;
            middle = index == 1 && !isLast ? group.Length : middle;
            var fits = index++ == 0 ? group is [not '0', ..] and { Length: <= 3 }
                : isLast ? group.Length == 3
                : group.Length is 2 or 3 && group.Length == middle;
            if (!fits || group.ContainsAnyExceptInRange('0', '9'))
                return false;
        }

        return true;
    }
}
