using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Store;

/// <summary>What to close, and on whose word.</summary>
public sealed record CloseRequest(YearMonth Month, string ClosedBy)
{
    private const int LongestName = 200;
    private const int LongestReason = 2_000;

    /// <summary>Null closes every segment together.</summary>
    public string? Segment { get; init; }

    public string? Currency { get; init; }

    public Basis Basis { get; init; } = Basis.Default;

    /// <summary>The cut-off. Null takes every event so far.</summary>
    public KnownAt? KnownAt { get; init; }

    /// <summary>Needed where the month has been closed before.</summary>
    public string? Reason { get; init; }

    /// <exception cref="RefusalException">The text is not a month.</exception>
    public static YearMonth ParseMonth(string? text) =>
        YearMonth.TryParse(text, out var month) && month.LastDay >= EventLimits.EarliestDate && month.LastDay <= EventLimits.LatestDate
            ? month
            : throw new RefusalException(
                RefusalCode.InvalidClose, $"The month to close is {Rejection.Quote(text ?? "")}, but must be one such as 2019-12.");

    /// <exception cref="RefusalException">
    /// The name or the reason is blank, too long, or has control characters; or no one method is named.
    /// </exception>
    internal void Validate()
    {
        ReserveBasis.OneMethodOf(Basis);
        RequireText("[[closedBy]]", ClosedBy, LongestName);
        if (Reason is not null)
            RequireText("[[reason]]", Reason, LongestReason);
    }

    private static void RequireText(string flag, string text, int longest)
    {
        if (string.IsNullOrWhiteSpace(text) || text.Length > longest || text.Any(char.IsControl))
        {
            throw new RefusalException(
                RefusalCode.InvalidClose,
                FormattableString.Invariant($"{flag} must be one line of text, not blank and of at most {longest} characters."));
        }
    }
}
