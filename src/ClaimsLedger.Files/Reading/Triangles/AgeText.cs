using System.Text.RegularExpressions;

namespace ClaimsLedger.Files;

/// <summary>Reads the names that people give to ages: <c>24m</c>, <c>0-12</c>, <c>48+</c>, <c>Two years later</c>.</summary>
internal static partial class AgeText
{
    private const RegexOptions Plain = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    private static readonly string[] NumberWords =
        ["one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve"];

    /// <summary>A number, the end of a span, or the number in an open last age.</summary>
    public static int? Age(string text) => PeriodText.Number(text)
        ?? SpanOf(text)?.To
        ?? 12 * (YearsLater(text) + 1)
        ?? PeriodText.Number(OpenEnd().Replace(text, "").Trim());

    /// <summary>The ages of one axis. An open age comes after the rest, whether it is named by its start or its end.</summary>
    public static int?[] Ages(IReadOnlyList<string> labels)
    {
        // "After one year" is the second age below "At end of year", and the first if it starts the axis.
        var countFromStart = labels.All(label => label.StartsWith("after", StringComparison.OrdinalIgnoreCase));
        int?[] ages = [.. labels.Select(label => countFromStart ? 12 * YearsLater(label) : Age(label))];
        int[] closed = [.. ages.Where((_, i) => !IsOpen(labels[i])).OfType<int>().Distinct().Order()];
        if (closed is not [.., var before, var last])
            return ages;
        var next = last + (last - before);
        return [.. ages.Select((age, i) => IsOpen(labels[i]) && age >= last && age < next ? next : age)];
    }

    /// <summary>A span such as 12-24 that heads link ratios, since the first span of amounts starts with the origin.</summary>
    public static bool IsFirstLink(string text) => SpanOf(text) is ( > 1, _) or (1, 2);

    /// <summary><c>0-11</c> counts its last month, and so ends where <c>0-12</c> does.</summary>
    public static (int From, int To)? SpanOf(string text)
    {
        if (SpanPattern().Match(text) is not { Success: true, Groups: var parts })
            return null;
        var (from, to) = (PeriodText.Whole(parts["from"]), PeriodText.Whole(parts["to"]));
        var months = to - from + 1;
        return from >= to ? null : months is 3 or 6 or 12 && from % months == 0 ? (from, to + 1) : (from, to);
    }

    /// <summary>An age as published accounts give it: 0 for "At end of year", and 2 for "Two years later".</summary>
    public static int? YearsLater(string text)
    {
        if (LaterPattern().Match(text) is not { Success: true, Groups: var parts })
            return null;
        if (parts["months"].Success)
            return PeriodText.Whole(parts["months"]) is var months && months % 12 == 0 ? months / 12 : null;
        var years = parts["years"].Value.ToLowerInvariant();
        var place = Array.IndexOf(NumberWords, years);
        return years.Length == 0 ? 0 : place >= 0 ? place + 1 : PeriodText.Number(years);
    }

    /// <summary>It has digits and is no sentence. A mistyped age passes, so that it is refused and not passed over.</summary>
    public static bool CanHeadAColumn(string header)
    {
        var bare = PeriodText.Bare(header);
        return Age(bare) is not null
            || PeriodText.Period(bare, 12) is not null
            || (bare is [var first, ..] && char.IsDigit(first) && bare.Count(char.IsLetter) <= 3)
            || (bare.Any(char.IsLetter) && DateText.TrySplit(bare, out _));
    }

    private static bool IsOpen(string text) => PeriodText.Number(text) is null && OpenEnd().IsMatch(text);

    [GeneratedRegex(@"^(?<from>[0-9]{1,3}) ?(?:-|–|to) ?(?<to>[0-9]{1,3}) ?(?:m|mos?|mths|months)?\.?$", Plain)]
    private static partial Regex SpanPattern();

    [GeneratedRegex(
        @"^(?:>=?|≥|over)(?= ?[0-9])|(?<=[0-9].*?) ?(?:(?:& ?)?\+|(?:and|or|&) (?:over|later|after|more|older|above|beyond|up)\b)", Plain)]
    private static partial Regex OpenEnd();

    [GeneratedRegex(
        @"^[-–• ]*(?:(?<years>\w+) years? (?:later|after|on)|after (?<years>\w+) years?|(?<months>[0-9]{2,3}) months later|"
        + @"(?:at )?(?:the )?end of (?:\w+ ){0,2}year):?$",
        Plain)]
    private static partial Regex LaterPattern();
}
