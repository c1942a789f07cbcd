using System.Globalization;
using System.Text.RegularExpressions;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Files;

/// <summary>Reads the names that people give to periods: <c>2019</c>, <c>AY 2019</c>, <c>2018/19</c>, <c>Q1 2019</c>, <c>24m</c>.</summary>
internal static partial class PeriodText
{
    /// <summary>A year, half or quarter. A bare year is the financial year that ends in it, and a bare quarter the calendar's.</summary>
    public static (YearMonth Start, Grain Grain)? Period(string text, int yearEnd)
    {
        // A spreadsheet may group the digits of a year, as of any number.
        var ungrouped = text is ['1' or '2', ',' or '.' or ' ' or '\'', _, _, _] ? text.Remove(1, 1) : text;
        if (PeriodPattern().Match(ungrouped) is not { Success: true, Groups: var parts })
            return null;
        var year = Whole(parts["year"]);
        var isFinancial = parts["next"].Success;
        if (isFinancial && (yearEnd == 12 || Whole(parts["next"]) % 100 != (year + 1) % 100))
            return null;

        var financialStart = new YearMonth(isFinancial ? year : year - 1, yearEnd) + 1;
        if (!parts["part"].Success)
            return (financialStart, Grain.Year);
        var grain = parts["kind"].Value is "Q" or "q" ? Grain.Quarter : Grain.Half;
        var months = (Whole(parts["part"]) - 1) * (int)grain;
        return months < 12 ? ((isFinancial ? financialStart : new YearMonth(year, 1)) + months, grain) : null;
    }

    /// <summary>A small whole number, perhaps with a word beside it: <c>3</c>, <c>Dev 3</c>, <c>36 months</c>.</summary>
    public static int? Number(string text) =>
        NumberPattern().Match(text) is { Success: true } match ? Whole(match.Groups["number"])
        : text.Contains("E+", StringComparison.OrdinalIgnoreCase)
            && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && number is >= 0 and < 1_300 && double.IsInteger(number) ? (int)number
        : null;

    /// <summary>It has digits and is no sentence. A mistyped age passes, so that it is refused and not passed over.</summary>
    public static bool CanHeadAColumn(string header) =>
        Number(header) is not null || Period(header, 12) is not null
        || (header is [var first, ..] && char.IsDigit(first) && header.Count(char.IsLetter) <= 3)
        || (header.Any(char.IsLetter) && DateText.TrySplit(header, out _));

    private static int Whole(Group digits) => int.Parse(digits.ValueSpan, CultureInfo.InvariantCulture);

    [GeneratedRegex(
        """
        ^(?: (?:[A-Z]{1,3}[ ]?)?? (?<year>(?:19|20|21)[0-9]{2}) (?:[.,]0+ | /(?<next>[0-9]{2}|[0-9]{4}))?
             (?:[-_/ ]?(?<kind>[QHS])(?<part>[1-4]))?
           | (?:(?<kind>[QHS])(?<part>[1-4]) | (?<part>[1-4])(?<kind>[QH])) [-_/ ]? (?<year>(?:19|20|21)[0-9]{2}) )$
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex PeriodPattern();

    [GeneratedRegex(
        """
        ^(?:(?:dev|development|lag|age|period|year|yr|month|quarter|origin|ay|dy|[dmpqtvxy])[-_. ]*){0,2}
         (?<number>[0-9]{1,3}|1[0-2][0-9]{2}) (?:[.,]0+)? [ ]*(?:m|mo|mos|mth|mths|months?|y|yrs?|years?)?$
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex NumberPattern();
}
