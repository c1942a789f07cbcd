using System.Buffers;

namespace ClaimsLedger.Files;

/// <summary>Writes a user's text into CSV so that a spreadsheet shows it and never runs it.</summary>
internal static class CsvText
{
    // Semicolons and tabs too, since Excel splits at them in some countries and would start a new cell there.
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");

    public static void WriteText(this TextWriter writer, string? text)
    {
        if (text is null)
            return;
        if (NeedsGuard(text))
            text = "'" + text;
        writer.Write(text.AsSpan().ContainsAny(NeedQuotes) ? $"\"{text.Replace("\"", "\"\"")}\"" : text);
    }

    /// <summary>The text that <see cref="WriteText"/> was given.</summary>
    public static ReadOnlySpan<char> Unguarded(ReadOnlySpan<char> text) => text is ['\'', .. var rest] && NeedsGuard(rest) ? rest : text;

    // Text that only looks guarded is guarded again, so that taking one guard off always gives the original.
    private static bool NeedsGuard(ReadOnlySpan<char> text) =>
        text.TrimStart('\'') is var bare
        && (bare is ['\t' or '\r' or '\n', ..] || bare.TrimStart() is ['=' or '+' or '-' or '@' or '＝' or '＋' or '－' or '＠', ..]);
}
