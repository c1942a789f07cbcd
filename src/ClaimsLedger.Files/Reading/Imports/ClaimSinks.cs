using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Files;

/// <summary>Takes folded claims on one thread.</summary>
internal interface IClaimSink
{
    /// <param name="events">Good for the length of the call.</param>
    void Add(int claim, ClaimHistory? history, IReadOnlyList<ClaimEvent> events);
}

/// <summary>Keeps something of each claim, under its number.</summary>
internal sealed class KeptByClaim<T>(T[] kept, Func<ClaimHistory?, T> keep) : IClaimSink
{
    public void Add(int claim, ClaimHistory? history, IReadOnlyList<ClaimEvent> events) => kept[claim] = keep(history);
}

internal sealed class OneClaimsEvents(string claimId) : IClaimSink
{
    public List<ClaimEvent> Events { get; } = [];

    public void Add(int claim, ClaimHistory? history, IReadOnlyList<ClaimEvent> events)
    {
        if (events is [var first, ..] && first.ClaimId == claimId)
            Events.AddRange(events);
    }
}

/// <summary>Builds a part of a book as the claims come. Where sums are all that is needed, it lets their histories go.</summary>
internal sealed class BookPart(Selection selection, DataNeeds needs, DateOnly today) : IClaimSink
{
    // A valuation date that is left to the data is not known yet, but no event lies between it and today.
    private readonly BookBuilder builder = new(selection.AsOf ?? today, needs, selection);
    private DateOnly? newestEvent;

    /// <exception cref="RefusalException">The selection names what no claim has, or leaves several currencies.</exception>
    public static Book Join(IReadOnlyList<BookPart> parts, Selection selection, DateOnly today)
    {
        var whole = parts[0].builder;
        foreach (var part in parts.Skip(1))
            whole.Add(part.builder);
        whole.WindBack(selection.ValuationDate(parts.Max(part => part.newestEvent), today), moved: []);
        whole.Names.RequireConditions();
        return whole.Share().Select(selection);
    }

    public void Add(int claim, ClaimHistory? history, IReadOnlyList<ClaimEvent> events)
    {
        if (history is not null && (newestEvent is null || history.LastEventDate > newestEvent))
            newestEvent = history.LastEventDate;
        builder.Add(history);
    }
}
