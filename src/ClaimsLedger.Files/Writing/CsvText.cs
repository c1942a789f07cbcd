using System.Buffers;

namespace ClaimsLedger.Files;

/// <summary>Writes a user's text into CSV so that a spreadsheet shows it and never runs it. The guard is a leading apostrophe.</summary>
internal static class CsvText
{
    // Semicolons and tabs too, since Excel splits at them in some countries and would start a new cell there.
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");

    public static void WriteText(this TextWriter writer, string? text) => writer.WriteCell(IsFormula(text) ? "'" + text : text);

    /// <summary>Also guards what a reader would trim or take for no value, so that it can be read back exactly.</summary>
    public static void WriteExactText(this TextWriter writer, string? text) => writer.WriteCell(NeedsGuard(text) ? "'" + text : text);

    public static bool IsGuarded(ReadOnlySpan<char> text) => text is ['\'', .. var rest] && NeedsGuard(rest);

    public static void WriteCell(this TextWriter writer, string? text) =>
        writer.Write(text.AsSpan().ContainsAny(NeedQuotes) ? $"\"{text!.Replace("\"", "\"\"")}\"" : text);

    private static bool IsFormula(ReadOnlySpan<char> text) =>
        text is ['\t' or '\r' or '\n', ..] || text.TrimStart() is ['=' or '+' or '-' or '@' or '＝' or '＋' or '－' or '＠', ..];

    // Text that only looks guarded is guarded again, so that taking one guard off always gives the original.
    private static bool NeedsGuard(ReadOnlySpan<char> text) =>
        text.TrimStart('\'') is [_, ..] bare && (IsFormula(bare) || bare.Trim().Length < bare.Length || new Cell(bare).IsMissing);
}
