using System.Diagnostics;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Store;

/// <summary>
/// Keeps a <see cref="LiveBook"/> up with the ledger. It starts from the stored projection, and then projects the new events
/// itself, in memory: positions commit in order and without gaps, so it need not wait for the tables to be written.
/// </summary>
internal sealed class LedgerFollower(Ledger ledger)
{
    // It chooses between two ways to the same book. It is set low, because reading holds two books in memory for a while.
    private static readonly TimeSpan ReplayOfOneEvent = TimeSpan.FromMicroseconds(10);

    private (LiveBook Book, BasisVersion Basis)? kept;
    private TimeSpan lastRead;

    /// <summary>Has the next book read from the stored projection.</summary>
    public void Forget() => kept = null;

    /// <returns>The book, and when the oldest event that it replayed was recorded.</returns>
    public async Task<(LiveBook Book, DateTimeOffset? Recorded)> FollowAsync(LedgerLook look, CancellationToken cancellation)
    {
        if (KeptBookFor(look) is { } book)
        {
            var recorded = await book.CatchUpAsync(ledger.Events, look.Head.Position, cancellation);
            if (book.IsSound && book.Mark == look.Head)
                return (book, recorded);
        }

        Forget();
        var read = await ReadAsync(ReserveAnalysis.Instance.Prepare(look.Basis.ToBasis()), cancellation);
        kept = (read, look.Basis);
        return (read, null);
    }

    /// <summary>The last book, if it is sound, is of this basis and this day, and is quicker to bring up than to read again.</summary>
    private LiveBook? KeptBookFor(LedgerLook look)
    {
        if (kept is not ({ IsSound: true } book, var basis))
            return null;
        if (!ReferenceEquals(basis, look.Basis) || book.Today != look.Today)
            return null;

        var eventsBehind = look.Head.Position - book.Position;
        var isWorthReplaying = eventsBehind <= LiveBook.PageEvents || eventsBehind * ReplayOfOneEvent < lastRead;
        return isWorthReplaying ? book : null;
    }

    private async Task<LiveBook> ReadAsync(DataNeeds needs, CancellationToken cancellation)
    {
        await ledger.Projection.CatchUpAsync(await ledger.Events.HeadAsync(cancellation), cancellation);
        var began = Stopwatch.GetTimestamp();
        var book = await ledger.ReadLiveBookAsync(needs, cancellation);
        lastRead = Stopwatch.GetElapsedTime(began);
        return book;
    }
}
