using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Store;

/// <summary>
/// Reads the book of an earlier position, such as a close's. Only the claims that have had an event since are folded again. Where the
/// stored sums serve, those claims are swapped in them, so no close needs sums of its own and no other claim is read.
/// </summary>
internal sealed class EarlierBookReader(
    ProjectionSnapshot snapshot, LedgerMoment moment, Selection selection, DataNeeds needs, CancellationToken cancellation)
{
    private const int RefoldedAtOnce = 10_000;

    private readonly BookReader present = new(snapshot, selection, needs, cancellation);

    public async Task<Book> ReadAsync()
    {
        var changed = await HistoryRows.ReadAsync(snapshot.Connection, "position > $1", [moment.Position], cancellation)
            .ToListAsync(cancellation);
        var refolded = await RefoldAsync(changed.Select(claim => claim.ClaimId));
        var book = present.StoredSumsServe ? await FromSumsAsync(changed, refolded) : await FromHistoriesAsync(refolded);
        return book with { Position = moment.Position };
    }

    private async Task<List<ClaimHistory>> RefoldAsync(IEnumerable<string> claimIds)
    {
        List<ClaimHistory> refolded = [];
        foreach (var some in claimIds.Chunk(RefoldedAtOnce))
        {
            await foreach (var events in StoredEvents.ByClaimAsync(snapshot.Connection, some, moment.Position, cancellation))
            {
                if (ProjectedClaim.Fold(events).History is { } history)
                    refolded.Add(history);
            }
        }

        return refolded;
    }

    private async Task<Book> FromHistoriesAsync(List<ClaimHistory> refolded)
    {
        var unchanged = await snapshot.HistoriesAsync("position <= $1", [moment.Position], cancellation).ToListAsync(cancellation);
        return Book.Of([.. unchanged, .. refolded], selection, moment.Today);
    }

    private async Task<Book> FromSumsAsync(List<ProjectedClaim> changed, List<ClaimHistory> refolded)
    {
        var unchanged = await UnchangedSegmentsAsync();
        var lastEvents = unchanged.Select(segment => segment.LastEvent).Concat(refolded.Select(claim => claim.LastEventDate));
        var asOf = selection.ValuationDate(lastEvents.Max(date => (DateOnly?)date), moment.Today);

        var builder = await present.FromSumsAsync(asOf);
        foreach (var claim in changed)
            builder.Subtract(claim.History);

        // A name or an opening balance that came later must not show.
        builder.Names.Clear();
        refolded.ForEach(builder.Add);
        foreach (var segment in unchanged)
        {
            builder.Names.Segments.Add(segment.Name);
            if (segment.HistoryStart is { } start)
                builder.Names.AddHistoryStart(segment.Name, start);
        }

        var book = await present.WithRecentAsync(builder.Share().Select(selection));
        if (book.Recent is not var (after, recent))
            return book;

        var stillGood = recent.ExceptBy(changed.Select(claim => claim.ClaimId), claim => claim.ClaimId);
        var asTheyWere = refolded.Select(claim => claim.AsOf(asOf)).OfType<ClaimHistory>().Where(claim => claim.Hold is null);
        return book with { Recent = (after, [.. stillGood, .. asTheyWere]) };
    }

    private ValueTask<List<SegmentFacts>> UnchangedSegmentsAsync()
    {
        const string Select = $"""
            select segment, max(last_event_date), max(history_from) from {HistoryRows.Table}
            where position <= $1 and segment is not null group by segment
            """;
        return snapshot.Connection.Sql(Select, moment.Position)
            .RowsAsync(row => new SegmentFacts(row.GetString(0), row.GetFieldValue<DateOnly>(1), row.OrDefault<DateOnly?>(2)), cancellation)
            .ToListAsync(cancellation);
    }

    private sealed record SegmentFacts(string Name, DateOnly LastEvent, DateOnly? HistoryStart);
}
