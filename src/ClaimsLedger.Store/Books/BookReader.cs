using System.Text;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Store;

/// <summary>Makes the book that the same events would make from a file, out of as little as it can read.</summary>
internal static class BookReader
{
    private const int RefoldedClaims = 10_000;

    /// <summary>The book at the snapshot's position.</summary>
    public static async Task<Book> ReadAsync(
        ProjectionSnapshot snapshot, Selection selection, DataNeeds needs, DateOnly today, CancellationToken cancellation)
    {
        var asOf = selection.ValuationDate(await snapshot.NewestEventDateAsync(cancellation), today);
        if (selection.Where.Count == 0)
        {
            var all = await new PortfolioReader(snapshot, asOf).ReadAsync(needs, selection.Segment, cancellation);
            return Book.Of(all.Portfolios, all.Held, selection, asOf) with { Position = snapshot.Position };
        }

        // A history holds its attributes' values as plain UTF-8, so a search of its bytes rules most claims out.
        var telling = Encoding.UTF8.GetBytes(selection.Where.MaxBy(condition => condition.Value.Length).Value);
        var candidates = await snapshot.HistoriesAsync("report_date <= $1 and position($2 in history) > 0", [asOf, telling], cancellation)
            .ToListAsync(cancellation);
        return Book.Of(candidates, selection with { AsOf = asOf }, today) with { Position = snapshot.Position };
    }

    /// <summary>The book at an earlier position. Only the claims that have had an event since are folded again.</summary>
    public static async Task<Book> RefoldAsync(
        ProjectionSnapshot snapshot, Selection selection, LedgerMoment moment, CancellationToken cancellation)
    {
        var histories = await snapshot.HistoriesAsync("position <= $1", [moment.Position], cancellation).ToListAsync(cancellation);
        var changed = await snapshot.Connection.Sql($"select claim_id from {HistoryRows.Table} where position > $1", moment.Position)
            .RowsAsync(row => row.GetString(0), cancellation).ToListAsync(cancellation);
        foreach (var claimIds in changed.Chunk(RefoldedClaims))
        {
            await foreach (var events in StoredEvents.ByClaimAsync(snapshot.Connection, claimIds, moment.Position, cancellation))
            {
                if (ProjectedClaim.Fold(events).History is { } history)
                    histories.Add(history);
            }
        }

        return Book.Of(histories, selection, moment.Today) with { Position = moment.Position };
    }
}
