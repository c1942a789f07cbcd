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

    // The check of each event's stream is half the cost of the copy, and cannot fail, since this transaction has just
    // written the streams. Only a superuser, as in a private cluster, may leave it out.
    private const string TrustStreams =
        "select set_config('session_replication_role', 'replica', true) where current_setting('is_superuser') = 'on'";

    /// <param name="head">The position after which the events go.</param>
    public static async Task WriteAsync(
        NpgsqlConnection connection, List<Offer> fresh, long head, DateTimeOffset stamp, CancellationToken cancellation)
    {
        var versions = new Dictionary<string, long>();
        foreach (var offer in fresh)
            versions[offer.ClaimId] = offer.Version;
        await using var prelude = connection.Together(
            connection.Sql(MartenSql.UpsertStreams, versions.Column(stream => stream.Key), versions.Column(stream => stream.Value)),
            connection.Sql(MartenSql.AnnounceHead, head + fresh.Count));
        await prelude.ExecuteNonQueryAsync(cancellation);
        if (fresh.Count >= TrustedEvents)
            await connection.Sql(TrustStreams).RunAsync(cancellation);

        using var json = new EventJsonBuffer();
        await using var copy = await connection.BeginBinaryImportAsync(MartenSql.CopyEvents, cancellation);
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
