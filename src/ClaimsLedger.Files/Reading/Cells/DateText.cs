using System.Collections.Frozen;
using System.Globalization;
using System.Text.RegularExpressions;

namespace ClaimsLedger.Files;

/// <summary>Splits the text of a date into its parts. The framework's parser would guess their order cell by cell.</summary>
internal static partial class DateText
{
    private const int Longest = 64;

    /// <summary>Reads <c>yyyy-MM-dd</c>, which is most cells of most files.</summary>
    public static bool TryParseIso(ReadOnlySpan<char> text, out CellDate date)
    {
        date = default;
        return text is [_, _, _, _, '-', _, _, '-', _, _]
            && new DateParts(Digits(text[..4]), Digits(text[5..7]), Digits(text[8..]), DateOrder.Ymd, false).TryResolve(null, out date);
    }

    public static bool TrySplit(ReadOnlySpan<char> text, out DateParts parts)
    {
        parts = default;
        if (text.Length > Longest || !TryTakeTime(ref text, out var second))
            return false;

        Span<Token> tokens = stackalloc Token[4];
        var count = 0;
        while (!(text = text.TrimStart(" -/.,'\u00A0年月日")).IsEmpty)
        {
            var isNumber = char.IsAsciiDigit(text[0]);
            var length = 0;
            while (length < text.Length && (isNumber ? char.IsAsciiDigit(text[length]) : char.IsLetter(text[length])))
                length++;
            if (length == 0 || count == tokens.Length || (isNumber && length > 8))
                return false;
            var month = isNumber ? 0 : Words.Months.GetValueOrDefault(Header.Key(text[..length]), -1);
            if (month < 0)
                return false;
            if (isNumber || month > 0)
                tokens[count++] = isNumber ? new Token(Digits(text[..length]), length) : new Token(month, Length: 0);
            text = text[length..];
        }

        if (Arrange(tokens[..count]) is not { } arranged)
            return false;
        parts = arranged with { Second = second };
        return true;
    }

    private static DateParts? Arrange(ReadOnlySpan<Token> tokens) => tokens switch
    {
        [{ Length: 4 } year, { Length: <= 2 } month, { IsShort: true } day] =>
            new(year.Value, month.Value, day.Value, DateOrder.Ymd, false),
        [{ IsShort: true } day, { IsName: true } month, { IsYear: true } year] =>
            new(day.Value, month.Value, year.Value, DateOrder.Dmy, year.IsShort),
        [{ IsName: true } month, { IsShort: true } day, { IsYear: true } year] =>
            new(month.Value, day.Value, year.Value, DateOrder.Mdy, year.IsShort),
        [{ IsShort: true } first, { IsShort: true } middle, { IsYear: true } last] =>
            new(first.Value, middle.Value, last.Value, null, last.IsShort),
        [{ Length: 4 } year, { Length: 0 or 2 } month] => new(year.Value, month.Value, 1, DateOrder.Ymd, false, IsMonth: true),
        [{ Length: <= 2 } month, { Length: 4 } year] => new(1, month.Value, year.Value, DateOrder.Dmy, false, IsMonth: true),
        [{ IsName: true } month, { Length: 2 } year] => new(1, month.Value, year.Value, DateOrder.Dmy, true, IsMonth: true),

        // In ddmmyyyy the century stands where yyyymmdd has its month, so neither is ever taken for the other.
        [{ Length: 8, Value: var all }] when all / 100 % 100 <= 12 => new(all / 10_000, all / 100 % 100, all % 100, DateOrder.Ymd, false),
        [{ Length: 8, Value: var all }] => new(all / 1_000_000, all / 10_000 % 100, all % 10_000, null, false),
        [{ Length: 6, Value: >= 190_001 and <= 214_912 and var all }] => new(all / 100, all % 100, 1, DateOrder.Ymd, false, IsMonth: true),
        _ => null,
    };

    private static bool TryTakeTime(ref ReadOnlySpan<char> text, out int second)
    {
        second = 0;
        if (!text.Contains(':') && !(text.Length >= 14 && Digits(text[..8]) >= 0))
            return true;
        if (Time().Match(text.ToString()) is not { Success: true } time)
            return false;

        int Part(string name) => time.Groups[name].Success ? int.Parse(time.Groups[name].ValueSpan, CultureInfo.InvariantCulture) : 0;
        var hour = time.Groups["half"].ValueSpan switch { ['p' or 'P'] => Part("h") % 12 + 12, [_] => Part("h") % 12, _ => Part("h") };
        second = 3600 * hour + 60 * Part("m") + Part("s");
        text = text[..time.Groups["date"].Length];
        return Part("h") < 24 && Part("m") < 60 && Part("s") <= 60;
    }

    private static int Digits(ReadOnlySpan<char> text)
    {
        var value = 0;
        foreach (var c in text)
        {
            if (!char.IsAsciiDigit(c))
                return -1;
            value = 10 * value + (c - '0');
        }

        return value;
    }

    [GeneratedRegex(
        """
        ^( (?<date>.+?) [T\s:] (?<h>[0-9]{1,2}) : (?<m>[0-9]{2}) (:(?<s>[0-9]{2}))?
         | (?<date>[0-9]{8}) [T\s]? (?<h>[0-9]{2}) (?<m>[0-9]{2}) (?<s>[0-9]{2}) )
        ([.,:][0-9]+)? \s* ((?<half>[AaPp])\.?[Mm]\.?)? \s* (Z|UTC|GMT)? ([+-][0-9]{2}(:?[0-9]{2})?)? $
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Time();

    /// <param name="Length">The number of digits, or 0 for a month's name.</param>
    private readonly record struct Token(int Value, int Length)
    {
        public bool IsName => Length == 0;

        public bool IsShort => Length is 1 or 2;

        public bool IsYear => Length is 2 or 4;
    }

    private static class Words
    {
        /// <summary>English, German, French, Spanish, Italian and Dutch. Number 0 has the words that say nothing of the date.</summary>
        public static readonly FrozenDictionary<string, int> Months = new[]
        {
            "st nd rd th er of de mon tue wed thu fri sat sun monday tuesday wednesday thursday friday saturday sunday",
            "jan january januar janner janv janvier ene enero gen gennaio januari",
            "feb february februar fev fevr fevrier febrero febbraio februari",
            "mar march marz mrz mars marzo mrt maart",
            "apr april avr avril abr abril aprile",
            "may mai mayo mag maggio mei",
            "jun june juni juin junio giu giugno",
            "jul july juli juil juillet julio lug luglio",
            "aug august aout ago agosto augustus",
            "sep sept september septembre septiembre set settembre",
            "oct october okt oktober octobre octubre ott ottobre",
            "nov november novembre noviembre",
            "dec december dez dezember decembre dic diciembre dicembre",
        }.SelectMany((names, month) => names.Split(' ').Select(name => KeyValuePair.Create(name, month))).ToFrozenDictionary();
    }
}
