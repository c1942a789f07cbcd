using System.Text.RegularExpressions;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Files;

/// <summary>Reads what a triangle holds from its title, or from the label of its rows.</summary>
internal static partial class MeasureWords
{
    /// <summary>It is worked out from a triangle, as link ratios and averages are, and is not one itself.</summary>
    public static bool IsDerived(string text) => Derived().IsMatch(text);

    /// <summary>It is an amount that stands beside the measures, and is no part of any of them.</summary>
    public static bool IsOtherAmount(string text) => Other().IsMatch(text) || Count().IsMatch(text) || IsDerived(text);

    /// <summary>Null if it says neither, or both.</summary>
    public static bool? IsIncremental(string text)
    {
        var key = Header.Key(text);
        var isIncremental = key.Contains("increment", StringComparison.Ordinal);
        return isIncremental == key.Contains("cumul", StringComparison.Ordinal) ? null : isIncremental;
    }

    /// <summary>The likelier first. "Reported" is incurred money to some, and a count to others.</summary>
    public static Measure[] Of(string text) =>
        text.Split('(')[0] is var main && main != text && !IsOtherAmount(text) && Named(main) is [_, ..] said
        ? said
        : Named(text);

    private static Measure[] Named(string text)
    {
        var key = Header.Key(text);
        bool Says(params string[] words) => words.Any(word => key.Contains(word, StringComparison.Ordinal));

        var isCount = Count().IsMatch(text);
        var (paid, incurred, reported) =
            (Says("paid", "payment") && !Says("unpaid"), Says("incurred") || key is "inc" or "incd", Says("reported"));
        return IsDerived(text) || Says("ibnr", "notreported") || (paid && (incurred || reported)) ? []
            : Says("closed", "finalised", "finalized") && !paid ? [Measure.Finalised]
            : isCount ? (reported ? [Measure.Reported] : Says("settled") ? [Measure.Finalised] : [])
            : paid ? [Measure.Paid]
            : incurred ? [Measure.Incurred]
            : reported ? (Says("loss", "amount") ? [Measure.Incurred] : [Measure.Incurred, Measure.Reported])
            : Says("outstanding", "casereserve", "caseestimate") || key is "case" or "os" or "reserve" or "reserves" ? [Measure.Outstanding]
            : [];
    }

    [GeneratedRegex(
        @"factor|\bratios?\b|\b(?:ldf|cdf|ata)s?\b|\blink|age.to.age|average|\bavg\b|severit|%|percent|projected|completed|fitted|forecast",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Derived();

    [GeneratedRegex(@"(?<!ac|dis)counts?(?![a-z])|number|\bno\.? of\b|#", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Count();

    [GeneratedRegex("premium|exposure|ibnr|ultimate", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Other();
}
