using System.Data;
using System.Runtime.CompilerServices;
using ClaimsLedger.Claims;
using Npgsql;
using NpgsqlTypes;

namespace ClaimsLedger.Store;

/// <summary>
/// An import's events in a temporary table, where PostgreSQL finds the repeats and sorts by claim within its own bounds on
/// memory. The table, and the lock that keeps other imports out, go with the transaction, also if the process is killed.
/// </summary>
internal sealed class ImportStage : IAsyncDisposable
{
    private const string Create = """
        set local work_mem = '64MB'; set local jit = off;
        create temporary table staged (ordinal bigint, tag bigint, id uuid, kind smallint, claim text collate "C", body bytea)
            on commit drop
        """;

    private const string RemoveRepeated = """
        with firsts as materialized (
            select id, ordinal, body from staged
            where ordinal in (select min(ordinal) from staged group by id having count(*) > 1)),
        removed as (
            delete from staged using firsts where staged.id = firsts.id and staged.ordinal > firsts.ordinal
            returning staged.ordinal, tag, staged.body, firsts.body as earlier)
        select tag, body, earlier from removed order by ordinal
        """;

    private const string RemovePastLimit = $"""
        with crowded as materialized ({MartenSql.CrowdedClaimsInStage}),
        ranked as (
            select ordinal, row_number() over (partition by claim order by ordinal) > room as past
            from staged join crowded using (claim) where exists (select from crowded)),
        removed as (delete from staged where ordinal in (select ordinal from ranked where past) returning ordinal, tag, body)
        select tag, body from removed order by ordinal
        """;

    private readonly NpgsqlConnection connection;

    private ImportStage(NpgsqlConnection connection) => this.connection = connection;

    /// <summary>The number of events that the stage holds.</summary>
    public long Count { get; private set; }

    /// <summary>The number that were taken out as duplicates.</summary>
    public long Duplicates { get; private set; }

    /// <summary>Waits for any other import to end.</summary>
    public static async Task<ImportStage> OpenAsync(NpgsqlDataSource database, CancellationToken cancellation)
    {
        var stage = new ImportStage(await database.OpenForLongWorkAsync(cancellation));
        try
        {
            await stage.connection.BeginTransactionAsync(IsolationLevel.ReadCommitted, cancellation);
            await ImportTurn.TakeAsync(stage.connection, ImportTurn.Patience, cancellation);
            await stage.connection.Sql(Create).RunAsync(cancellation);
            return stage;
        }
        catch
        {
            await stage.DisposeAsync();
            throw;
        }
    }

    public async Task FillAsync(IAsyncEnumerable<ImportRow> rows, Action<RejectedEvent> reject, CancellationToken cancellation)
    {
        using var json = new EventJsonBuffer();
        await using (var copy = await connection.BeginBinaryImportAsync("copy staged from stdin (format binary)", cancellation))
        {
            await foreach (var row in rows.WithCancellation(cancellation))
            {
                var offer = Offer.Of(row.Event, row.Tag);
                if (offer.Rejection is { } rejection)
                {
                    reject(new RejectedEvent(row.Tag, row.Event, rejection));
                    continue;
                }

                await copy.StartRowAsync(cancellation);
                await copy.WriteAsync(Count++, NpgsqlDbType.Bigint, cancellation);
                await copy.WriteAsync(offer.Tag, NpgsqlDbType.Bigint, cancellation);
                await copy.WriteAsync(offer.Key, NpgsqlDbType.Uuid, cancellation);
                await copy.WriteAsync((short)offer.Kind, NpgsqlDbType.Smallint, cancellation);
                await copy.WriteAsync(offer.ClaimId, NpgsqlDbType.Text, cancellation);
                await copy.WriteAsync(json.Of(offer.Event), NpgsqlDbType.Bytea, cancellation);
            }

            await copy.CompleteAsync(cancellation);
        }

        await connection.Sql("analyze staged (ordinal, id, claim)").RunAsync(cancellation);
    }

    /// <summary>Takes out every event that the ledger would not accept.</summary>
    public async Task SiftAsync(Action<RejectedEvent> reject, CancellationToken cancellation)
    {
        foreach (var remove in (string[])[MartenSql.RemoveStoredFromStage, RemoveRepeated])
        {
            var repeats = connection.Sql(remove).RowsAsync(row => (row.GetInt64(0), EventIn(row, 1), EventIn(row, 2)), cancellation);
            await foreach (var (tag, offered, earlier) in repeats)
            {
                Count--;
                if (earlier.IsRepeatedBy(offered))
                    Duplicates++;
                else
                    reject(new RejectedEvent(tag, offered, Rejection.Conflict(earlier, offered)));
            }
        }

        var excess = connection.Sql(RemovePastLimit, EventLimits.EventsOfOneClaim)
            .RowsAsync(row => (row.GetInt64(0), EventIn(row, 1)), cancellation);
        await foreach (var (tag, offered) in excess)
        {
            Count--;
            reject(new RejectedEvent(tag, offered, Offer.TooManyEvents(offered.ClaimId)));
        }
    }

    /// <summary>
    /// The events in batches of whole claims, so that the projection folds each claim once, and an import that is cut short
    /// leaves none half stored. Within a batch they are in the order in which they came.
    /// </summary>
    public async IAsyncEnumerable<Offer[]> BatchesAsync(int size, [EnumeratorCancellation] CancellationToken cancellation)
    {
        List<(long Ordinal, Offer Offer)> batch = [];
        var rows = connection.Sql("select ordinal, id, claim, kind, tag, body from staged order by claim")
            .RowsAsync(row => (row.GetInt64(0), Offer: OfferIn(row)), cancellation);
        await foreach (var row in rows)
        {
            if (batch.Count >= size && batch[^1].Offer.ClaimId != row.Offer.ClaimId)
                yield return Take();
            batch.Add(row);
        }

        if (batch.Count > 0)
            yield return Take();

        Offer[] Take()
        {
            Offer[] offers = [.. batch.OrderBy(row => row.Ordinal).Select(row => row.Offer)];
            batch.Clear();
            return offers;
        }
    }

    public ValueTask DisposeAsync() => connection.DisposeAsync();

    private static Offer OfferIn(NpgsqlDataReader row) =>
        new(row.GetGuid(1), row.GetString(2), (EventKind)row.GetInt16(3), row.GetInt64(4)) { Json = row.GetFieldValue<byte[]>(5) };

    private static ClaimEvent EventIn(NpgsqlDataReader row, int column) => StoredEvents.Parse(row.GetFieldValue<byte[]>(column));
}
