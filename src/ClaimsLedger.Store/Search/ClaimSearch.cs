using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using static System.FormattableString;

namespace ClaimsLedger.Store;

/// <summary>Finds claims in the projected histories. Each search holds every event that was stored before it.</summary>
public sealed class ClaimSearch(Ledger ledger)
{
    /// <summary>The first claims after an id, in the order of their ids, and how many match in all.</summary>
    public async Task<(IReadOnlyList<ClaimHistory> Claims, long Total)> FindAsync(
        ClaimFilter filter, string? afterId, int limit, CancellationToken cancellation)
    {
        var (condition, values) = filter.ToSql();
        await using var snapshot = await SnapshotAsync(cancellation);
        var total = await snapshot.Connection.Sql($"select count(*) from {HistoryRows.Table} where {condition}", values)
            .ScalarAsync<long>(cancellation);
        var page = Invariant($"{condition} and claim_id > ${values.Length + 1} order by claim_id limit {limit}");
        return (await snapshot.HistoriesAsync(page, [.. values, afterId ?? ""], cancellation).ToListAsync(cancellation), total);
    }

    /// <summary>A book with the selected claims that occurred from one month to another, and no need to read any others.</summary>
    public async Task<Book> OccurredInAsync(Selection selection, YearMonth first, YearMonth last, CancellationToken cancellation)
    {
        var today = await ledger.Clock.TodayAsync(cancellation);
        await using var snapshot = await SnapshotAsync(cancellation);
        return await new BookReader(snapshot, selection, DataNeeds.EveryClaim, cancellation).ReadOccurredInAsync(first, last, today);
    }

    /// <summary>Those of every claim, at any date.</summary>
    public async Task<IReadOnlyList<string>> SegmentsAsync(CancellationToken cancellation)
    {
        await using var snapshot = await SnapshotAsync(cancellation);
        return await snapshot.SegmentsAsync(cancellation);
    }

    private async Task<ProjectionSnapshot> SnapshotAsync(CancellationToken cancellation)
    {
        await ledger.Projection.CatchUpAsync(await ledger.Events.HeadAsync(cancellation), cancellation);
        return await ledger.Projection.SnapshotAsync(cancellation);
    }
}
