using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>
/// The claims whose past changed after a close, each as it was known then, and with the late events but not the retractions.
/// </summary>
internal sealed class LateEvents
{
    private readonly HashSet<string> claimIds = new(StringComparer.Ordinal);
    private readonly List<ClaimHistory> atClose = [];
    private readonly List<ClaimHistory> beforeRetractions = [];
    private readonly List<ClaimHistory> atOtherEnd = [];
    private readonly HashSet<string> lateBooked = new(StringComparer.Ordinal);
    private readonly HashSet<string> retracted = new(StringComparer.Ordinal);

    /// <param name="position">Of the other end of the bridge. It is before the close's own if that is a later restatement.</param>
    /// <param name="events">Every event, up to the later position, of each claim that has one that <see cref="ChangesThePast"/>.</param>
    public LateEvents(MonthClose close, long position, IEnumerable<RecordedEvent> events)
    {
        foreach (var claim in events.GroupBy(recorded => recorded.Event.ClaimId, StringComparer.Ordinal))
        {
            ClaimEvent[] then = [.. claim.Where(recorded => recorded.Position <= close.Position).Select(recorded => recorded.Event)];
            ClaimEvent[] now = [.. claim.Where(recorded => recorded.Position <= position).Select(recorded => recorded.Event)];

            // An event that was both booked and retracted since the close is in neither step.
            var known = then.Select(e => (e.Source, e.EventId)).ToHashSet();
            bool Undoes(ClaimEvent e) => e is Retracted retraction && known.Contains((e.Source, retraction.Retracts));
            var (opening, middle, closing) =
                (ClaimFold.Fold(then), ClaimFold.Fold([.. now.Where(e => !Undoes(e)), .. then.Where(Undoes)]), ClaimFold.Fold(now));

            claimIds.Add(claim.Key);
            atClose.AddRange(opening is null ? [] : [opening]);
            beforeRetractions.AddRange(middle is null ? [] : [middle]);
            atOtherEnd.AddRange(closing is null ? [] : [closing]);
            if (Differ(opening, middle, close.AsOf))
                lateBooked.Add(claim.Key);
            if (Differ(middle, closing, close.AsOf))
                retracted.Add(claim.Key);
        }
    }

    internal IReadOnlyList<ClaimHistory> AtClose => atClose;

    internal IReadOnlyList<ClaimHistory> BeforeRetractions => beforeRetractions;

    /// <summary>As the other end of the bridge knows them.</summary>
    internal IReadOnlyList<ClaimHistory> AtOtherEnd => atOtherEnd;

    internal bool Any => claimIds.Count > 0;

    internal bool AnyLateBooked => lateBooked.Count > 0;

    internal bool AnyRetraction => retracted.Count > 0;

    /// <summary>Whether an event that is recorded after a close can change the view of its month.</summary>
    public static bool ChangesThePast(ClaimEvent e, MonthClose close) => e is Retracted || e.Date <= close.AsOf;

    internal bool IsLateBooked(string claimId) => lateBooked.Contains(claimId);

    internal bool HasRetraction(string claimId) => retracted.Contains(claimId);

    internal bool Includes(string claimId) => claimIds.Contains(claimId);

    private static bool Differ(ClaimHistory? one, ClaimHistory? other, DateOnly date)
    {
        ClaimHistory? Reserved(ClaimHistory? claim) =>
            claim?.AsOf(date) is { Hold: null } cut ? cut with { Anomalies = [], LastEventDate = date } : null;
        return Reserved(one) != Reserved(other);
    }
}
