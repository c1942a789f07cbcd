using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using static System.FormattableString;

namespace ClaimsLedger.Files;

/// <summary>
/// A reason to think that a reading gives a wrong total, with the option that settles it. It refuses the files, unless the ledger
/// already has all that they give.
/// </summary>
internal sealed record Doubt(InputFile File, RefusalCode Code, string Cause)
{
    /// <summary>One message for them all, in which files that share a cause are named together.</summary>
    public static IEnumerable<string> Lines(IEnumerable<Doubt> doubts) =>
        doubts.GroupBy(doubt => doubt.Cause, (cause, same) => $"{FileNames([.. same.Select(doubt => doubt.File.Name)])}: {cause}");

    public static string FileNames(IReadOnlyList<string> names) =>
        names.Count <= 2 ? string.Join(" and ", names) : Invariant($"{names[0]} and {names.Count - 1} more files");

    public Note AsNote() => new(Code.Name(), $"{File.Name}: {Cause}");
}

/// <summary>Options as they are to be typed.</summary>
internal static class Advice
{
    public static string Column(Field field, string header) => $"--column {Word($"{field.Name()}={header}")}";

    public static string Ignore(string header) => $"--ignore {Word(header)}";

    public static string List(IEnumerable<string> headers) => string.Join(", ", headers.Select(header => Rejection.Quote(header)));

    /// <summary>In quotes, where a shell would take it apart.</summary>
    public static string Word(string text) =>
        text.All(c => char.IsLetterOrDigit(c) || c is '=' or '.' or '_' or '-')
            ? text
            : $"'{text.Replace("'", @"'\''", StringComparison.Ordinal)}'";
}
