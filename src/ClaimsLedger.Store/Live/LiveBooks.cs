using ClaimsLedger.Reserving;

namespace ClaimsLedger.Store;

/// <summary>Gives a server's analyses their data: from the live reserve's own sums where those serve, and else from the ledger.</summary>
public sealed class LiveBooks(Ledger ledger, LiveReserves reserves)
{
    // Reading the sums from the database takes about this long.
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(400);

    /// <inheritdoc cref="Ledger.ReadBookAsync"/>
    public async Task<Book> ReadAsync(Selection selection, DataNeeds needs, KnownAt? knownAt, CancellationToken cancellation) =>
        (knownAt is null && selection.Where.Count == 0 ? await FromLiveAsync(selection, needs, cancellation) : null)
        ?? await ledger.ReadBookAsync(selection, needs, knownAt, cancellation);

    /// <summary>As the ledger reads a bridge. One of each cost type takes every claim.</summary>
    public Task<ReadAnalysis> ReadBridgeAsync(
        string from, string to, Selection selection, Basis basis, bool byCostType, CancellationToken cancellation) =>
        ledger.ReadBridgeAsync(from, to, selection, basis, byCostType, ReadAsync, cancellation);

    /// <summary>Null where the live sums do not serve.</summary>
    private async Task<Book?> FromLiveAsync(Selection selection, DataNeeds needs, CancellationToken cancellation)
    {
        if (await CopyAsync(selection.AsOf, needs with { BackTo = null }, cancellation) is not var (live, premium))
            return null;
        var book = live.Select(selection) with { Premium = await ledger.Premium.AtAsync(premium, cancellation), PremiumVersion = premium };
        if (needs.BackTo is null)
            return book;

        // The claims that have moved come from the projection, which newer events may have taken past the copy.
        await ledger.Projection.CatchUpAsync(book.Position!.Value, cancellation);
        await using var snapshot = await ledger.Projection.SnapshotAsync(cancellation);
        var reader = new BookReader(snapshot, selection, needs, cancellation);
        return snapshot.Position == book.Position ? await reader.WithRecentAsync(book) : null;
    }

    private async Task<(WholeBook Book, int PremiumVersion)?> CopyAsync(DateOnly? asOf, DataNeeds needs, CancellationToken cancellation)
    {
        if (reserves is not { Book: { } book, Current.Fault: null } || !book.Serves(needs) || (asOf ?? book.AsOf) != book.AsOf)
            return null;
        var now = await ledger.ResolveAsync(knownAt: null, cancellation);
        if (book.Position < now.Position)
            await reserves.FirstAsync(reserve => reserve.Position >= now.Position, Patience, cancellation);
        if (book.Position < now.Position || book.Today != now.Today || book.Copy(needs) is not var (copy, mark))
            return null;

        // The node may not have seen yet that a failover has lost some of its events.
        return await ledger.Events.MarkAsync(mark.Position, cancellation) == mark ? (copy, now.PremiumVersion) : null;
    }
}
