using ClaimsLedger.Claims;
using Npgsql;
using NpgsqlTypes;

namespace ClaimsLedger.Store;

/// <summary>
/// The bulk path: writes the rows that Marten would, with <c>COPY</c>. Marten's own bulk insert takes new streams only, and
/// opens a transaction of its own, which the appenders' lock could not cover.
/// </summary>
internal static class EventCopy
{
    // Changing the role also drops the connection's plans, which only a large batch makes up for.
    private const int TrustedEvents = 1_000;

    private const string UpsertStreams = """
        insert into claimsledger.mt_streams (id, version) select * from unnest($1, $2)
        on conflict (id) do update set version = excluded.version, timestamp = now()
        """;

    // The check of each event's stream is half the cost of the copy, and cannot fail, since this transaction has just
    // written the streams. Only a superuser, as in a private cluster, may leave it out.
    private const string TrustStreams =
        "select set_config('session_replication_role', 'replica', true) where current_setting('is_superuser') = 'on'";

    private const string CopyEvents =
        "copy claimsledger.mt_events (seq_id, id, stream_id, version, data, type, timestamp) from stdin (format binary)";

    // Moving the high-water mark spares the daemon a search for gaps, of which there are none. Nobody sees it before the commit.
    private const string Announce = """
        with mark as (
            insert into claimsledger.mt_event_progression (name, last_seq_id) values ('HighWaterMark', $1)
            on conflict (name) do update set last_seq_id = excluded.last_seq_id, last_updated = now())
        select setval('claimsledger.mt_events_sequence', $1), pg_notify('mt_events_appended', '')
        """;

    /// <param name="head">The position after which the events go.</param>
    public static async Task WriteAsync(
        NpgsqlConnection connection, List<Offer> fresh, long head, DateTimeOffset stamp, CancellationToken cancellation)
    {
        var versions = new Dictionary<string, long>();
        foreach (var offer in fresh)
            versions[offer.ClaimId] = offer.Version;
        await using var prelude = connection.Together(
            connection.Sql(UpsertStreams, versions.Column(stream => stream.Key), versions.Column(stream => stream.Value)),
            connection.Sql(Announce, head + fresh.Count));
        await prelude.ExecuteNonQueryAsync(cancellation);
        if (fresh.Count >= TrustedEvents)
            await connection.Sql(TrustStreams).RunAsync(cancellation);

        using var json = new EventJsonBuffer();
        await using var copy = await connection.BeginBinaryImportAsync(CopyEvents, cancellation);
        foreach (var offer in fresh)
        {
            await copy.StartRowAsync(cancellation);
            await copy.WriteAsync(++head, NpgsqlDbType.Bigint, cancellation);
            await copy.WriteAsync(offer.Key, NpgsqlDbType.Uuid, cancellation);
            await copy.WriteAsync(offer.ClaimId, NpgsqlDbType.Varchar, cancellation);
            await copy.WriteAsync(offer.Version, NpgsqlDbType.Bigint, cancellation);
            await copy.WriteAsync(offer.Json?.AsMemory() ?? json.Of(offer.Event), NpgsqlDbType.Jsonb, cancellation);
            await copy.WriteAsync(offer.Kind.Name(), NpgsqlDbType.Varchar, cancellation);
            await copy.WriteAsync(stamp, NpgsqlDbType.TimestampTz, cancellation);
        }

        await copy.CompleteAsync(cancellation);
    }
}
