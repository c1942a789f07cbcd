using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Store;

/// <summary>What to close, and on whose word.</summary>
public sealed record CloseRequest(YearMonth Month, string ClosedBy)
{

    /// <summary>Null closes every segment together.</summary>
    public string? Segment { get; init; }

    public string? Currency { get; init; }

    /// <summary>It is laid over the basis that the close starts from, if it starts from one.</summary>
    public Basis Basis { get; init; } = Basis.Default;

    /// <summary>The name of a close whose basis to start from, with its judgements carried to this month.</summary>
    public string? RollFrom { get; init; }

    /// <summary>Starts from the live basis.</summary>
    public bool FromLive { get; init; }

    /// <summary>A judgement that cannot be carried is left out, and does not stop the close.</summary>
    public bool DropLapsed { get; init; }

    /// <summary>For the report.</summary>
    public string? Commentary { get; init; }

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
        RecordedText.RequireName("[[closedBy]]", ClosedBy, RefusalCode.InvalidClose);
        RecordedText.RequireReason(Reason, RefusalCode.InvalidClose);
        RecordedText.RequireCommentary(Commentary);
        if (RollFrom is not null && FromLive)
            throw new RefusalException(RefusalCode.InvalidClose, "Start from [[rollFrom]] or from the live [[basis]], not from both.");
    }
}
