using System.Globalization;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Files;

/// <summary>Where a claim stood when an extract was taken. A part that is null is one of which the extract says nothing.</summary>
/// <param name="TakenOn">Null if the user gave no extract date, which only claims that are settled can do without.</param>
internal sealed record Snapshot(
    DateOnly? TakenOn,
    Description Description,
    ClaimStatus? Status,
    DateOnly? Settled,
    decimal? Paid,
    decimal? Outstanding,
    decimal? Incurred)
{
    private const string Mark = "snapshot-";
    private const string StampFormat = "yyyyMMdd";

    /// <summary>
    /// Starts the id of each event that a snapshot makes, and is part of the stored format. By it a snapshot is compared
    /// with the ledger as it stood at that snapshot's date, so an old file can be imported again and add nothing.
    /// </summary>
    public static string IdPrefix(DateOnly stamp, string? fingerprint) =>
        $"{Mark}{stamp.ToString(StampFormat, CultureInfo.InvariantCulture)}-{(fingerprint is null ? "" : fingerprint + "-")}";

    /// <summary>The date of the snapshot that made an event, or null if none did.</summary>
    public static DateOnly? StampOf(ClaimEvent e)
    {
        if (!e.EventId.StartsWith(Mark, StringComparison.Ordinal) || e.EventId.Length <= Mark.Length + StampFormat.Length)
            return null;
        var text = e.EventId.AsSpan(Mark.Length, StampFormat.Length);
        return DateOnly.TryParseExact(text, StampFormat, CultureInfo.InvariantCulture, DateTimeStyles.None, out var stamp) ? stamp : null;
    }

    /// <summary>What a snapshot taken on <paramref name="date"/> would have to agree with.</summary>
    public static List<ClaimEvent> View(IEnumerable<ClaimEvent> events, DateOnly date) =>
        ClaimDraft.Standing(
            events.Where(e => StampOf(e) is { } stamp ? stamp <= date : e is Retracted or DescribingEvent || e.Date <= date));

    /// <summary>The snapshot that a <see cref="View"/> agrees with.</summary>
    public static Snapshot? Of(List<ClaimEvent> view, DateOnly date)
    {
        if (ClaimFold.Fold(view) is not { Latest: var state } history)
            return null;
        var described = view.OfType<DescribingEvent>().ToList();
        var description = new Description(
            described.Find(e => e is Occurred)?.Date,
            described.Find(e => e is Reported)?.Date,
            described.Find(e => e.Segment is not null)?.Segment,
            described.Find(e => e.Currency is not null)?.Currency,
            history.AttributesAt(date));
        var settled = state.Status == ClaimStatus.Open ? null : view.FindLast(e => e.Kind is EventKind.Settled or EventKind.Voided)?.Date;
        return new Snapshot(date, description, state.Status, settled, state.Paid, state.Outstanding, Incurred: null);
    }
}
