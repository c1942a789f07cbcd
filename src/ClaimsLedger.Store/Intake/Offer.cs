using ClaimsLedger.Claims;

namespace ClaimsLedger.Store;

/// <summary>An event on its way into the ledger, and what became of it.</summary>
internal sealed class Offer(Guid key, string claimId, EventKind kind, long tag)
{
    /// <summary>Parsed from <see cref="Json"/> if need be. Most of an import's events are stored without that.</summary>
    public ClaimEvent Event { get => field ??= StoredEvents.Parse(Json!); private init; }

    /// <summary>The event as it will be stored, if it has been written already.</summary>
    public byte[]? Json { get; init; }

    public Guid Key => key;

    public string ClaimId => claimId;

    public EventKind Kind => kind;

    public long Tag => tag;

    /// <summary>It could never be stored, whatever the ledger holds.</summary>
    public bool IsMalformed { get; private init; }

    public bool IsDuplicate { get; set; }

    public Rejection? Rejection { get; set; }

    /// <summary>Its place in its claim's stream, from 1, once it is known to be new.</summary>
    public long Version { get; set; }

    /// <summary>
    /// An event that was made in code has not met the parser, and one that it cannot read back would stop the projection.
    /// </summary>
    public static Offer Of(ClaimEvent e, long tag)
    {
        var parsed = EventParser.Parse(EventFields.Of(e));
        return parsed.IsValid
            ? new Offer(EventIdentity.KeyOf(e.Source, e.EventId), e.ClaimId, e.Kind, tag) { Event = parsed.Event }
            : new Offer(Guid.Empty, e.ClaimId, e.Kind, tag) { Event = e, IsMalformed = true, Rejection = parsed.Rejection };
    }

    public static Rejection TooManyEvents(string claimId) => new(
        RejectionCodes.LimitExceeded,
        "claimId",
        FormattableString.Invariant($"'claimId' {Rejection.Quote(claimId)} already has {EventLimits.EventsOfOneClaim} events, the limit."));

    public static IntakeResult ResultOf(IReadOnlyCollection<Offer> offers, long position)
    {
        var rejections = offers.Where(offer => offer.Rejection is not null)
            .Select(offer => new RejectedEvent(offer.Tag, offer.Event, offer.Rejection!))
            .ToArray();
        var duplicates = offers.Count(offer => offer.IsDuplicate);
        return new IntakeResult(offers.Count - duplicates - rejections.Length, duplicates, rejections, position);
    }
}
