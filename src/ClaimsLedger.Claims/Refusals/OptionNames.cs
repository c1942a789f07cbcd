using System.Text.Json;
using System.Text.RegularExpressions;

namespace ClaimsLedger.Claims;

/// <summary>
/// A message does not know who will read it, so it marks an option by its key, as in <c>[[yearEnd]]</c>. Whoever shows the
/// message spells that for the reader. Quoted text is the user's own, and stays as it is.
/// </summary>
internal static partial class OptionNames
{
    public static string Mark(string key) => $"[[{key}]]";

    public static string FlagOf(string key) => "--" + JsonNamingPolicy.KebabCaseLower.ConvertName(key);

    /// <summary>As a basis or a query has them: <c>'yearEnd'</c>.</summary>
    public static string AsKeys(string wording) => Spell(wording, key => $"'{key}'");

    /// <summary>As the command line has them.</summary>
    public static string AsFlags(string wording) => Spell(wording, FlagOf);

    /// <summary>The first sentence and any other that names no option, for a reader who can set none.</summary>
    public static string WithoutAdvice(string wording)
    {
        var sentences = wording.TrimEnd('.').Split(". ");
        var kept = sentences.Where((sentence, place) => place == 0 || AsKeys(sentence) == sentence);
        return AsKeys(string.Join(". ", kept) + ".");
    }

    private static string Spell(string wording, Func<string, string> spell) => wording.Contains("[[", StringComparison.Ordinal)
        ? QuotedTextOrMark().Replace(wording, match => match.Groups["key"] is { Success: true } key ? spell(key.Value) : match.Value)
        : wording;

    [GeneratedRegex(@"(?<!\w)'[^']*'|\[\[(?<key>[a-zA-Z]+)\]\]")]
    private static partial Regex QuotedTextOrMark();
}
