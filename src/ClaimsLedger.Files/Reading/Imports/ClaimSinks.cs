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

/// <summary>Sums the claims' movements as they come, and lets their histories go. Triangles need no more.</summary>
/// <param name="cut">The valuation date or, where that is left to the data, today. No event lies between the two.</param>
internal sealed class MovementSums(DateOnly cut) : IClaimSink
{
    private readonly Dictionary<(string Segment, string? Currency), MovementTable> tables = [];
    private readonly List<ClaimHistory> held = [];
    private DateOnly? newestEvent;

    public static Book BookOf(IReadOnlyList<MovementSums> parts, Selection selection, DateOnly today)
    {
        var asOf = selection.ValuationDate(parts.Max(part => part.newestEvent), today);
        var portfolios = parts.SelectMany(part => part.tables).GroupBy(table => table.Key, table => table.Value).Select(segment =>
        {
            var sum = new MovementTable();
            foreach (var table in segment)
                sum.Add(table);
            return new Portfolio(segment.Key.Segment, segment.Key.Currency, asOf, claims: null, sum);
        });
        return Book.Of([.. portfolios], [.. parts.SelectMany(part => part.held)], selection, asOf);
    }

    public void Add(int claim, ClaimHistory? history, IReadOnlyList<ClaimEvent> events)
    {
        if (history is not null && !(newestEvent >= history.LastEventDate))
            newestEvent = history.LastEventDate;
        if (history?.AsOf(cut) is not { } known)
            return;
        if (known.Hold is not null)
            held.Add(known);
        else if (tables.TryGetValue((known.Segment, known.Currency), out var table))
            table.Add(known);
        else
            tables.Add((known.Segment, known.Currency), MovementTable.Of([known]));
    }
}
