using ClaimsLedger.Claims;
using static System.FormattableString;

namespace ClaimsLedger.Store;

/// <summary>The limits on the names and the words that are kept with a change.</summary>
internal static class RecordedText
{
    public const int LongestCommentary = 20_000;

    private const int LongestName = 200;

    public static void RequireName(string subject, string text, RefusalCode code) => RequireLine(subject, text, LongestName, code);

    public static void RequireReason(string? text, RefusalCode code)
    {
        if (text is not null)
            RequireLine("[[reason]]", text, BasisHistory.ReasonLength, code);
    }

    public static void RequireCommentary(string? text)
    {
        if (text is not null && (text.Length > LongestCommentary || text.Any(c => char.IsControl(c) && c is not ('\n' or '\r' or '\t'))))
        {
            throw new RefusalException(
                RefusalCode.InvalidClose, Invariant($"[[commentary]] must be text of at most {LongestCommentary} characters."));
        }
    }

    private static void RequireLine(string subject, string text, int longest, RefusalCode code)
    {
        if (string.IsNullOrWhiteSpace(text) || text.Length > longest || text.Any(char.IsControl))
        {
            throw new RefusalException(
                code, Invariant($"{subject} must be one line of text, not blank and of at most {longest} characters."));
        }
    }
}
