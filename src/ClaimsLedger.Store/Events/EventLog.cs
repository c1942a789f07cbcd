using System.Runtime.CompilerServices;
using ClaimsLedger.Claims;
using Npgsql;

namespace ClaimsLedger.Store;

/// <summary>
/// The stored events. Positions run from 1 with no gap and are committed in order, so the events up to a position never
/// change. Each <c>upTo</c> is such a position, or null for all.
/// </summary>
public sealed class EventLog
{
    private const int PageEvents = 10_000;

    private readonly NpgsqlDataSource database;

    internal EventLog(NpgsqlDataSource database) => this.database = database;

    /// <summary>The position of the newest event, which is also the number of events.</summary>
    public async Task<long> HeadAsync(CancellationToken cancellation)
    {
        await using var connection = await database.OpenConnectionAsync(cancellation);
        return await connection.Sql(MartenSql.Head).ScalarAsync<long>(cancellation);
    }

    /// <summary>A claim's events in the order of recording. There are none if the ledger does not know it.</summary>
    public async Task<IReadOnlyList<RecordedEvent>> OfClaimAsync(string claimId, long? upTo, CancellationToken cancellation) =>
        [.. (await OfClaimsAsync([claimId], upTo, cancellation))[claimId]];

    public async Task<ILookup<string, RecordedEvent>> OfClaimsAsync(
        IReadOnlyCollection<string> claimIds, long? upTo, CancellationToken cancellation)
    {
        // PostgreSQL refuses a NUL even as something to look for.
        var possible = claimIds.Where(id => !id.Contains('\0'));
        await using var connection = await database.OpenConnectionAsync(cancellation);
        return await StoredEvents.ByClaimAsync(connection, possible, upTo ?? long.MaxValue, cancellation)
            .SelectMany(claim => claim)
            .ToLookupAsync(recorded => recorded.Event.ClaimId, StringComparer.Ordinal, cancellation);
    }

    /// <summary>
    /// All the events up to <paramref name="upTo"/> of each claim that has one after <paramref name="after"/> among them.
    /// </summary>
    public async Task<ILookup<string, RecordedEvent>> OfClaimsChangedAsync(long after, long upTo, CancellationToken cancellation) =>
        (await ChangesAsync(after, upTo, cancellation)).Events;

    /// <summary>What stands at a position now.</summary>
    public async Task<LedgerMark> MarkAsync(long position, CancellationToken cancellation)
    {
        await using var connection = await database.OpenConnectionAsync(cancellation);
        return await MarkAsync(connection, position, cancellation);
    }

    /// <summary>The claims that have an event from <paramref name="source"/>. It reads every event to find them.</summary>
    public async IAsyncEnumerable<string> ClaimIdsOfSourceAsync(string source, [EnumeratorCancellation] CancellationToken cancellation)
    {
        await using var connection = await database.OpenConnectionAsync(cancellation);
        await foreach (var claimId in connection.Sql(MartenSql.ClaimsOfSource, source).RowsAsync(row => row.GetString(0), cancellation))
            yield return claimId;
    }

    /// <summary>Every event in the order of recording. A slow reader holds no connection between pages.</summary>
    public async IAsyncEnumerable<RecordedEvent> AllAsync(long? upTo, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var last = Math.Min(upTo ?? long.MaxValue, await HeadAsync(cancellation));
        for (long after = 0; after < last; after += PageEvents)
        {
            foreach (var recorded in await BetweenAsync(after, Math.Min(after + PageEvents, last), cancellation))
                yield return recorded;
        }
    }

    internal static async Task<LedgerMark> MarkAsync(NpgsqlConnection connection, long position, CancellationToken cancellation) =>
        new(position, await connection.Sql(MartenSql.TimeOfEvent, position).ScalarAsync<DateTimeOffset?>(cancellation));

    /// <summary>The marks come with the events, since the next connection may be to another server.</summary>
    internal async Task<ChangedClaims> ChangesAsync(long after, long upTo, CancellationToken cancellation)
    {
        await using var connection = await database.OpenConnectionAsync(cancellation);
        await using var batch = connection.Together(
            connection.Sql($"select {LocalSettings.UseIndexes}"),
            connection.Sql(MartenSql.TimeOfEvent, after),
            connection.Sql(MartenSql.EventsOfChangedClaims, upTo, after));
        await using var reader = await batch.ExecuteReaderAsync(cancellation);
        var from = await reader.NextRowsAsync(row => row.OrDefault<DateTimeOffset?>(0), cancellation);
        var events = await reader.NextRowsAsync(StoredEvents.Read, cancellation);
        return new(
            new LedgerMark(after, from.SingleOrDefault()),
            new LedgerMark(upTo, events.Find(recorded => recorded.Position == upTo)?.RecordedAt),
            events.ToLookup(recorded => recorded.Event.ClaimId, StringComparer.Ordinal));
    }

    private async Task<IReadOnlyList<RecordedEvent>> BetweenAsync(long after, long upTo, CancellationToken cancellation)
    {
        await using var connection = await database.OpenConnectionAsync(cancellation);
        return await connection.Sql(MartenSql.EventsBetween, after, upTo).RowsAsync(StoredEvents.Read, cancellation)
            .ToListAsync(cancellation);
    }
}
