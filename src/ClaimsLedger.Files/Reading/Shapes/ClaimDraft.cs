using ClaimsLedger.Claims;

namespace ClaimsLedger.Files;

/// <summary>An event, and the row that it came from.</summary>
/// <param name="Tag">Opaque. It comes back with a rejection, so that the row can be named.</param>
public readonly record struct OfferedEvent(ClaimEvent Event, long Tag);

/// <summary>
/// One claim's events as they are made from its rows, on top of those that the ledger has. It is reused from claim to
/// claim.
/// </summary>
internal sealed class ClaimDraft(BadRows badRows, Findings findings, Overlap overlap)
{
    /// <summary>Stands in for an id that has yet to be derived from the event. It is known by reference, so no file can give it.</summary>
    public static readonly string UnderivedId = new('\uFFFF', 2);

    private readonly HashSet<(string Source, string EventId)> identities = [];
    private readonly List<ClaimEvent> known = [];
    private int merged;

    public string ClaimId { get; private set; } = "";

    public Overlap Overlap => overlap;

    /// <summary>There is a ledger, though it may not have this claim.</summary>
    public bool IsBesideLedger { get; private set; }

    /// <summary>What the ledger has.</summary>
    public List<ClaimEvent> Stored { get; } = [];

    /// <summary>
    /// Set where the rows differ from what the ledger has of them, with the claim as they would have it, if not as it is drafted.
    /// </summary>
    public (ClaimFile File, bool IsSure, ClaimHistory? AsRead)? Restating { get; private set; }

    /// <summary>A snapshot of a date that the ledger did not have has changed something.</summary>
    public bool IsNewExtract { get; set; }

    /// <summary>A file that has nothing but transactions has rows of the claim.</summary>
    public bool HasOwnTransactions { get; set; }

    /// <summary>That of transactions which came before the claim's own row.</summary>
    public string? CurrencyOfMovements { get; set; }

    /// <summary>What the rows give, repeats included.</summary>
    public List<OfferedEvent> Offered { get; } = [];

    /// <summary>The stored events and the offered ones, each identity once, as the ledger would then hold them.</summary>
    public List<ClaimEvent> Known
    {
        get
        {
            for (; merged < Offered.Count; merged++)
                Merge(Offered[merged].Event);
            return known;
        }
    }

    public void Start(string claimId, IEnumerable<ClaimEvent>? stored)
    {
        (ClaimId, Restating, IsNewExtract, HasOwnTransactions, CurrencyOfMovements) = (claimId, null, false, false, null);
        IsBesideLedger = stored is not null;
        Offered.Clear();
        Stored.Clear();
        if (stored is not null)
            Stored.AddRange(stored);
        StartKnown();
    }

    public bool WasStored(ClaimEvent e) => Stored.Exists(other => other.EventId == e.EventId && other.Source == e.Source);

    /// <summary>Takes the offers from <paramref name="start"/> on out of the draft.</summary>
    public List<OfferedEvent> TakeBack(int start)
    {
        var taken = Offered[start..];
        Offered.RemoveRange(start, taken.Count);
        StartKnown();
        return taken;
    }

    public void Restates(ClaimFile file, bool isSure, ClaimHistory? asRead = null) => Restating = (file, isSure, asRead);

    /// <summary>Marks the money up to a date as opening balances, in the offers from <paramref name="start"/> on.</summary>
    public void MarkOpening(ClaimFile file, int start, DateOnly upTo)
    {
        for (var i = start; i < Offered.Count; i++)
        {
            var e = Offered[i].Event;
            if (e.Date > upTo || !Rereading.IsMoney(e))
                continue;
            Offered[i] = Offered[i] with { Event = e with { IsOpening = true } };
            Find(file, Finding.OpeningStoredBefore, Stored.Exists(other => other.EventId == e.EventId && !other.IsOpening) ? 1 : 0);
        }
    }

    /// <summary>The events that no retraction among them names, in the order in which they take effect.</summary>
    public static List<ClaimEvent> Standing(IEnumerable<ClaimEvent> events)
    {
        var standing = events.ToList();
        var retracted = standing.OfType<Retracted>().Select(e => (e.Source, e.Retracts)).ToHashSet();
        standing.RemoveAll(e => e is Retracted || retracted.Contains((e.Source, e.EventId)));
        standing.Sort(EventOrder.Compare);
        return standing;
    }

    /// <summary>Offers all of one row's events, or none of them if one is invalid.</summary>
    public bool TryOffer(ClaimFile file, ClaimRow row, params ReadOnlySpan<EventFields> events)
    {
        var before = Offered.Count;
        foreach (ref readonly var fields in events)
        {
            var parsed = EventParser.Parse(fields);
            if (!parsed.IsValid)
            {
                Offered.RemoveRange(before, Offered.Count - before);
                Reject(file.BadRow(row.Number, parsed.Rejection));
                return false;
            }

            Offered.Add(new OfferedEvent(parsed.Event, row.Tag.Value));
        }

        return true;
    }

    /// <summary>
    /// Offers differences from what is known. Each is new by its nature, even if it repeats an earlier one, as when a
    /// value changes and changes back; so each takes the first ordinal that gives an unused id.
    /// </summary>
    public bool TryOfferAsNew(ClaimFile file, ClaimRow row, string idPrefix, params ReadOnlySpan<EventFields> events)
    {
        _ = Known;
        if (!TryOffer(file, row, events))
            return false;
        for (; merged < Offered.Count; merged++)
        {
            var e = Offered[merged].Event;
            var id = Enumerable.Range(0, int.MaxValue).Select(ordinal => idPrefix + EventIdentity.DeriveId(e, ordinal))
                .First(candidate => !identities.Contains((e.Source, candidate)));
            Offered[merged] = Offered[merged] with { Event = e with { EventId = id } };
            Merge(Offered[merged].Event);
        }

        return true;
    }

    /// <summary>Gives ids to the offered events from <paramref name="start"/> on that have none: identical ones are numbered.</summary>
    public void DeriveIds(int start)
    {
        Dictionary<string, int>? seen = null;
        for (var i = start; i < Offered.Count; i++)
        {
            var e = Offered[i].Event;
            if (!IsUnderived(e))
                continue;
            var first = EventIdentity.DeriveId(e, ordinal: 0);
            var ordinal = (seen ??= []).GetValueOrDefault(first);
            seen[first] = ordinal + 1;
            Offered[i] = Offered[i] with { Event = e with { EventId = ordinal == 0 ? first : EventIdentity.DeriveId(e, ordinal) } };
        }
    }

    /// <exception cref="RefusalException">The claim has more events than a ledger takes.</exception>
    public void RequireWithinLimit(ClaimFile file)
    {
        if (Offered.Count > EventLimits.EventsOfOneClaim && Offered.DistinctBy(IdentityOf).Count() > EventLimits.EventsOfOneClaim)
        {
            throw FileLimits.Past(
                file.Input.Name,
                $"the claim {Rejection.Quote(ClaimId)} has more than the limit of {EventLimits.EventsOfOneClaim:N0} events");
        }
    }

    public EventFields NewEvent(EventKind kind, DateOnly date, string source) =>
        new() { Source = source, EventId = UnderivedId, ClaimId = ClaimId, Type = kind, Date = date };

    public void Reject(BadRow row) => badRows.Add(row);

    public void Find(ClaimFile file, Finding finding, long times = 1, decimal amount = 0) =>
        findings.Add(file.Index, finding, ClaimId, times, amount);

    public void FindPair(ClaimFile file, Finding finding, ClaimRow first, ClaimRow second) =>
        findings.Add(file.Index, finding, ClaimId, pair: (first.Number, second.Number));

    private static bool IsUnderived(ClaimEvent e) => ReferenceEquals(e.EventId, UnderivedId);

    private static (string, string, long) IdentityOf(OfferedEvent offer) =>
        (offer.Event.Source, offer.Event.EventId, IsUnderived(offer.Event) ? offer.Tag : 0);

    private void StartKnown()
    {
        merged = 0;
        known.Clear();
        identities.Clear();
        foreach (var e in Stored)
            Merge(e);
    }

    private void Merge(ClaimEvent e)
    {
        if (identities.Add((e.Source, e.EventId)))
            known.Add(e);
    }
}
