using System.Globalization;
using System.Text.RegularExpressions;
using ClaimsLedger.Claims;
using static System.FormattableString;

namespace ClaimsLedger.Files;

/// <summary>Reads the names that people give to periods: <c>2019</c>, <c>AY 2019</c>, <c>2018/19</c>, <c>Q1 2019</c>.</summary>
internal static partial class PeriodText
{
    private const RegexOptions Plain = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    /// <summary>
    /// A year, half, quarter or month. A bare year is the financial year that ends in it, and the rest are the calendar's.
    /// </summary>
    public static (YearMonth Start, Grain Grain)? Period(string text, int yearEnd)
    {
        // A spreadsheet may group the digits of a year, as of any number.
        var ungrouped = text is ['1' or '2', ',' or '.' or ' ' or '\'', _, _, _] ? text.Remove(1, 1) : text;
        if (PeriodPattern().Match(ungrouped) is not { Success: true, Groups: var parts })
            return SpanOfMonths(text);
        var year =
            Whole(parts["year"]) switch { < 70 and var late => 2000 + late, < 100 and var early => 1900 + early, var whole => whole };
        var isFinancial = parts["next"].Success;
        if (isFinancial && (yearEnd == 12 || Whole(parts["next"]) % 100 != (year + 1) % 100))
            return null;

        var financialStart = new YearMonth(isFinancial ? year : year - 1, yearEnd) + 1;
        if (!parts["part"].Success)
            return (financialStart, Grain.Year);
        var grain = char.ToUpperInvariant(parts["kind"].Value[0]) switch
        {
            'Q' or 'T' => Grain.Quarter,
            'M' => Grain.Month,
            _ => Grain.Half,
        };
        var months = (Whole(parts["part"]) - 1) * (int)grain;
        return months < 12 ? ((isFinancial ? financialStart : new YearMonth(year, 1)) + months, grain) : null;
    }

    /// <summary>A small whole number, perhaps with a word beside it: <c>3</c>, <c>Dev 3</c>, <c>3rd year</c>, <c>36 months</c>.</summary>
    public static int? Number(string text) =>
        NumberPattern().Match(text) is { Success: true } match ? Whole(match.Groups["number"])
        : text.Contains("E+", StringComparison.OrdinalIgnoreCase)
            && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && number is >= 0 and < 1_300 && double.IsInteger(number) ? (int)number
        : null;

    /// <summary>It is a period, a number or a date, and not a name.</summary>
    public static bool IsOrigin(string written) => Bare(written) is var text
        && (Number(text) is not null || Period(text, 12) is not null || IsFinancialYear(text) || DateText.TrySplit(text, out _));

    public static bool IsFinancialYear(string text) => text.Length > 4 && Period(text.Replace('-', '/'), yearEnd: 6) is not null;

    /// <summary>It stands for the origins before the first, and names none of them.</summary>
    public static bool IsPrior(string text) => PriorWords().IsMatch(text);

    public static bool IncludesEarlier(string text) => AndEarlier().IsMatch(WithoutFootnote(text));

    /// <summary>A label without its footnote mark, an "as at", or the words that add earlier periods to it.</summary>
    public static string Bare(string text) => AsAt().Replace(AndEarlier().Replace(WithoutFootnote(text), ""), "");

    public static string WithoutFootnote(string text) => Footnote().Replace(text, "");

    /// <summary><c>2024-1</c>, <c>202401</c> or <c>1/2024</c> as a quarter. Only the other labels can tell that it is no month.</summary>
    public static (int Year, int Quarter)? NumberedQuarter(string text) =>
        NumberedQuarterPattern().Match(text) is { Success: true, Groups: var parts } ? (Whole(parts["year"]), Whole(parts["part"])) : null;

    /// <summary>The label of a period whose year is in one column, and whose quarter, half or month is in another.</summary>
    public static string Joined(string year, string part, string partHeader) => part switch
    {
        [] => year,
        [>= '0' and <= '9'] or [>= '0' and <= '9', >= '0' and <= '9'] => GrainIn(partHeader) switch
        {
            Grain.Month => $"{year}M{part}",
            Grain.Half => $"{year}H{part}",
            _ => $"{year}Q{part}",
        },
        _ => HasYear(part) ? part : $"{year} {part}",
    };

    /// <summary>The label that many periods later, in the same style if it is a year or a number. Null for a date or a name.</summary>
    public static string? Shifted(string label, int periods)
    {
        if (Period(label, 12) is (var start, not Grain.Year and var grain))
            return new PeriodCalendar(grain, 12).Label(start + periods * (int)grain);
        if (Number(label) is { } number)
            return number + periods >= 0 ? Invariant($"{number + periods}") : null;
        return Period(label, 12) is not null || IsFinancialYear(label) ? Years().Replace(label, Shift) : null;

        string Shift(Match year) => year.Length == 2
            ? Invariant($"{(Whole(year) + periods + 100) % 100:00}")
            : Invariant($"{Whole(year) + periods}");
    }

    public static bool HasYear(string text) => FullYear().IsMatch(text);

    /// <summary>The period that a header such as "Accident quarter" names, if it is shorter than a year.</summary>
    public static Grain? GrainIn(string header) => Header.Key(header) switch
    {
        var key when key.Contains("quarter", StringComparison.Ordinal) || key.Contains("qtr", StringComparison.Ordinal) => Grain.Quarter,
        var key when key.Contains("month", StringComparison.Ordinal) => Grain.Month,
        var key when key.Contains("half", StringComparison.Ordinal) => Grain.Half,
        _ => null,
    };

    public static int Whole(Group digits) => int.Parse(digits.ValueSpan, CultureInfo.InvariantCulture);

    /// <summary>Such as <c>Jan-Mar 2024</c>.</summary>
    private static (YearMonth Start, Grain Grain)? SpanOfMonths(string text)
    {
        if (MonthsPattern().Match(text) is not { Success: true, Groups: var parts })
            return null;
        YearMonth? MonthOf(string name) =>
            DateText.TrySplit($"{parts[name].Value} {parts["year"].Value}", out var date) && date.TryResolve(null, out var day)
                ? YearMonth.Of(day.Date)
                : null;

        return (MonthOf("first"), MonthOf("last")) is ({ } first, { } last) && last - first + 1 is (3 or 6) and var months
            ? (first, (Grain)months)
            : null;
    }

    [GeneratedRegex(
        """
        ^(?: (?:[A-Z]{1,3}[ ]? | (?:accident|origin|underwriting|policy|calendar|loss)?[ ]?year[ ])??
             (?<year>(?:19|20|21)[0-9]{2}) (?:[.,]0+ | /(?<next>[0-9]{2}|[0-9]{4}))?
             (?:[-_/. ]? (?: (?<kind>[QHST]|qtr|quarter)[ ]?0?(?<part>[1-4]) | (?<kind>M)(?<part>0?[1-9]|1[0-2])
                           | (?<=[-_/. ])(?<part>[1-4])(?<kind>[QH]) ))?
           | (?: (?<kind>[QHST]|qtr|quarter)[ ]?0?(?<part>[1-4]) | (?<part>[1-4])(?:st|nd|rd|th)?[ ]?(?<kind>[QH]|qtr|quarter|half) )
             [-_/., ]{0,2} ['’]? (?<year>(?:19|20|21)?[0-9]{2})
           | (?<year>[0-9]{2}) [-_/ ]? (?<kind>[QH])(?<part>[1-4]) )$
        """,
        RegexOptions.IgnorePatternWhitespace | Plain)]
    private static partial Regex PeriodPattern();

    [GeneratedRegex(@"^(?<first>\p{L}{3,9}) ?(?:-|–| to ) ?(?<last>\p{L}{3,9})[ -](?<year>(?:19|20)?[0-9]{2})$", Plain)]
    private static partial Regex MonthsPattern();

    [GeneratedRegex(
        """
        ^(?:(?:(?:ay|n)?[ ]?\+|end[ ]of|dev|development|lag|age|period|years?|yr|months?|quarter|qtr
              |origin|ay|dy|dq|[dmpqtvxy])[-_. ]*){0,2}
         (?<number>[0-9]{1,3}|1[0-2][0-9]{2}) (?:[.,]0+|st|nd|rd|th)? [ ]*(?:(?:m|mo|mos|mth|mths|months?|y|yrs?|years?)\.?)?$
        """,
        RegexOptions.IgnorePatternWhitespace | Plain)]
    private static partial Regex NumberPattern();

    [GeneratedRegex(
        @"(?<=[0-9]) ?\(?(?:&|and|\+|or|/|incl\.?) ?(?:prior|earlier|before|older|py)(?: years)?\)?$|^(?:<=|≤|up to) ?(?=[0-9])", Plain)]
    private static partial Regex AndEarlier();

    [GeneratedRegex(@"^(?:all )?(?:(?:prior|pre|before|earlier|older)(?![a-z])|<)", Plain)]
    private static partial Regex PriorWords();

    [GeneratedRegex(@"^(?:valued )?as (?:at|of) ", Plain)]
    private static partial Regex AsAt();

    [GeneratedRegex(
        @"(?<=[0-9].*?) ?(?:\*+|[†‡#^]|[⁰¹²³⁴⁵⁶⁷⁸⁹]+|\((?:[a-z1-9]|note ?[0-9a-z]|restated|revised)\)|\[[a-z1-9]\])$", Plain)]
    private static partial Regex Footnote();

    [GeneratedRegex("^(?:(?<year>(?:19|20)[0-9]{2})[-./ ]?0?(?<part>[1-4])|0?(?<part>[1-4])[-./ ](?<year>(?:19|20)[0-9]{2}))$", Plain)]
    private static partial Regex NumberedQuarterPattern();

    [GeneratedRegex("(?:19|20)[0-9]{2}")]
    private static partial Regex FullYear();

    [GeneratedRegex("[0-9]{4}|(?<=[-/])[0-9]{2}")]
    private static partial Regex Years();
}
