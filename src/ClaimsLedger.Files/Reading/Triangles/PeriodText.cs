using System.Globalization;
using System.Text.RegularExpressions;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Files;

/// <summary>Reads the names that people give to periods: <c>2019</c>, <c>AY 2019</c>, <c>2018/19</c>, <c>Q1 2019</c>, <c>24m</c>.</summary>
internal static partial class PeriodText
{
    private const RegexOptions Plain = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    /// <summary>A year, half or quarter. A bare year is the financial year that ends in it, and a bare quarter the calendar's.</summary>
    public static (YearMonth Start, Grain Grain)? Period(string text, int yearEnd)
    {
        // A spreadsheet may group the digits of a year, as of any number.
        var ungrouped = text is ['1' or '2', ',' or '.' or ' ' or '\'', _, _, _] ? text.Remove(1, 1) : text;
        if (PeriodPattern().Match(ungrouped) is not { Success: true, Groups: var parts })
            return null;
        var year =
            Whole(parts["year"]) switch { < 70 and var late => 2000 + late, < 100 and var early => 1900 + early, var whole => whole };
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

    /// <summary>A number, an open last age such as <c>48+</c>, or the end of a span such as <c>0-12</c>.</summary>
    public static int? Age(string text) => SpanOf(text)?.To ?? Number(OpenEnd().Replace(text, ""));

    public static bool IsSpan(string text) => SpanOf(text) is not null;

    public static (int From, int To)? SpanOf(string text) =>
        SpanPattern().Match(text) is { Success: true, Groups: var parts } && Whole(parts["from"]) < Whole(parts["to"])
            ? (Whole(parts["from"]), Whole(parts["to"]))
            : null;

    /// <summary>An age as published accounts give it: 0 for "At end of year", and 2 for "Two years later".</summary>
    public static int? YearsLater(string text)
    {
        string[] numbers = ["one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve"];
        if (LaterPattern().Match(text) is not { Success: true } match)
            return null;
        var years = match.Groups["years"].Value.ToLowerInvariant();
        return years.Length == 0 ? 0 : Number(years) ?? (Array.IndexOf(numbers, years) is >= 0 and var place ? place + 1 : null);
    }

    /// <summary>It is a period, a number or a date, and not a name.</summary>
    public static bool IsOrigin(string written) => Bare(written) is var text
        && (Number(text) is not null || Period(text.Replace('-', '/'), yearEnd: 6) is not null || DateText.TrySplit(text, out _));

    public static bool IncludesEarlier(string text) => AndEarlier().IsMatch(text);

    /// <summary>A label without its footnote mark, or the words that add earlier periods to it.</summary>
    public static string Bare(string text) => AndEarlier().Replace(WithoutFootnote(text), "");

    public static string WithoutFootnote(string text) => Footnote().Replace(text, "");

    /// <summary>Under a header that says they are quarters, <c>2024-1</c> and <c>20241</c> are no months or numbers.</summary>
    public static string AsQuarter(string text) => NumberedQuarter().Replace(text, "${year}Q${part}");

    /// <summary>The period that a header such as "Accident quarter" names, if it is shorter than a year.</summary>
    public static Grain? GrainIn(string header) => Header.Key(header) switch
    {
        var key when key.Contains("quarter", StringComparison.Ordinal) || key.Contains("qtr", StringComparison.Ordinal) => Grain.Quarter,
        var key when key.Contains("month", StringComparison.Ordinal) => Grain.Month,
        var key when key.Contains("half", StringComparison.Ordinal) => Grain.Half,
        _ => null,
    };

    /// <summary>It has digits and is no sentence. A mistyped age passes, so that it is refused and not passed over.</summary>
    public static bool CanHeadAColumn(string header) =>
        Age(Bare(header)) is not null || Period(Bare(header), 12) is not null
        || (header is [var first, ..] && char.IsDigit(first) && header.Count(char.IsLetter) <= 3)
        || (header.Any(char.IsLetter) && DateText.TrySplit(header, out _));

    private static int Whole(Group digits) => int.Parse(digits.ValueSpan, CultureInfo.InvariantCulture);

    [GeneratedRegex(
        """
        ^(?: (?:[A-Z]{1,3}[ ]?)?? (?<year>(?:19|20|21)[0-9]{2}) (?:[.,]0+ | /(?<next>[0-9]{2}|[0-9]{4}))?
             (?:[-_/ ]?(?<kind>[QHS])(?<part>[1-4]))?
           | (?:(?<kind>[QHS])(?<part>[1-4]) | (?<part>[1-4])(?<kind>[QH])) [-_/ ]? ['’]? (?<year>(?:19|20|21)?[0-9]{2})
           | (?<year>[0-9]{2}) [-_/ ]? (?<kind>[QH])(?<part>[1-4]) )$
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

    [GeneratedRegex(@"^(?<from>[0-9]{1,3}) ?(?:-|–|to) ?(?<to>[0-9]{1,3}) ?(?:m|mos?|mths|months)?$", Plain)]
    private static partial Regex SpanPattern();

    [GeneratedRegex(@"(?<=[0-9].*?) ?(?:\+|(?:and|&) (?:over|later|after))$", Plain)]
    private static partial Regex OpenEnd();

    [GeneratedRegex(@"^[-–• ]*(?:(?<years>\w+) years? later|(?:at )?(?:the )?end of (?:\w+ ){0,2}year)$", Plain)]
    private static partial Regex LaterPattern();

    [GeneratedRegex(@"(?<=[0-9]) ?(?:&|and|\+|or) ?(?:prior|earlier|before|older)(?: years)?$|^(?:<=|≤|up to) ?(?=[0-9])", Plain)]
    private static partial Regex AndEarlier();

    [GeneratedRegex(@"(?<=[0-9)]) ?(?:\*+|[†‡]|[⁰¹²³⁴⁵⁶⁷⁸⁹]+|\([a-z1-9]\)|\[[a-z1-9]\])$", Plain)]
    private static partial Regex Footnote();

    [GeneratedRegex("^(?<year>(?:19|20)[0-9]{2})[-./ ]?(?<part>[1-4])$", Plain)]
    private static partial Regex NumberedQuarter();
}
