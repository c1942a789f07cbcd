using System.Diagnostics;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Store;

/// <summary>
/// Keeps a <see cref="LiveBook"/> up with the ledger. It starts from the stored projection, and then projects the new events
/// itself, in memory: positions commit in order and without gaps, so it need not wait for the tables to be written.
/// </summary>
internal sealed class LedgerFollower(Ledger ledger)
{
    private const int PageEvents = 5_000;

    // It chooses between two ways to the same book. It is set low, because reading holds two books in memory for a while.
    private static readonly TimeSpan ReplayOfOneEvent = TimeSpan.FromMicroseconds(10);

    private (LiveBook Book, int BasisVersion)? kept;
    private TimeSpan lastRead;

    /// <returns>The book, and when the oldest event that it replayed was recorded.</returns>
    public async Task<(LiveBook Book, DateTimeOffset? Recorded)> FollowAsync(LedgerLook look, CancellationToken cancellation)
    {
        var (head, version, _) = look;

        var book = KeptBookFor(look);
        DateTimeOffset? recorded = null;
        while (book?.Position < head)
        {
            var (after, upTo) = (book.Position, Math.Min(head, book.Position + PageEvents));
            var changed = await ledger.Events.OfClaimsChangedAsync(after, upTo, cancellation);
            recorded ??= changed.SelectMany(events => events).Where(e => e.Position > after).Min(e => (DateTimeOffset?)e.RecordedAt);
            book.Advance(changed, upTo);
            if (!book.IsSound)
                book = null;
        }

        book ??= await ReadAsync(ReserveAnalysis.Instance.Prepare(version.ToBasis()), cancellation);
        kept = (book, version.Version);
        return (book, recorded);
    }

    /// <summary>The last book, if it is sound, is of this basis and this day, and is quicker to bring up than to read again.</summary>
    private LiveBook? KeptBookFor(LedgerLook look)
    {
        if (kept is not ({ IsSound: true } book, var basisVersion))
            return null;
        if (basisVersion != look.Basis.Version || book.Today != look.Today)
            return null;

        var eventsBehind = look.Head - book.Position;
        var ledgerWasRestored = eventsBehind < 0;
        var isWorthReplaying = eventsBehind <= PageEvents || eventsBehind * ReplayOfOneEvent < lastRead;
        return !ledgerWasRestored && isWorthReplaying ? book : null;
    }

    private async Task<LiveBook> ReadAsync(DataNeeds needs, CancellationToken cancellation)
    {
        kept = null;
        await ledger.Projection.CatchUpAsync(await ledger.Events.HeadAsync(cancellation), cancellation);
        var began = Stopwatch.GetTimestamp();
        var book = await ledger.ReadLiveBookAsync(needs, cancellation);
        lastRead = Stopwatch.GetElapsedTime(began);
        return book;
    }
}
