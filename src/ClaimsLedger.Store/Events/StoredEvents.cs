using System.Runtime.CompilerServices;
using ClaimsLedger.Claims;
using Npgsql;

namespace ClaimsLedger.Store;

/// <summary>Reads Marten's events table through Npgsql, which needs no start-up and can stream.</summary>
internal static class StoredEvents
{
    /// <exception cref="LedgerException">The row is not an event of its stream. It is never skipped.</exception>
    public static RecordedEvent Read(NpgsqlDataReader row)
    {
        var position = row.GetInt64(0);
        var parsed = EventJson.Parse(row.GetFieldValue<byte[]>(3));
        return parsed.IsValid && parsed.Event.ClaimId == row.GetString(2)
            ? new RecordedEvent(parsed.Event, position, row.GetFieldValue<DateTimeOffset>(1))
            : throw new LedgerException(
                FormattableString.Invariant($"The stored event at position {position} cannot be read. ")
                + (parsed.Rejection?.Message ?? "It is in another claim's stream."));
    }

    /// <exception cref="LedgerException">It is not an event.</exception>
    public static ClaimEvent Parse(byte[] json)
    {
        var parsed = EventJson.Parse(json);
        return parsed.IsValid ? parsed.Event : throw new LedgerException($"A stored event cannot be read. {parsed.Rejection.Message}");
    }

    /// <summary>The events of some claims, or of all, up to a position. They come claim by claim, each in the order of recording.</summary>
    public static IAsyncEnumerable<List<RecordedEvent>> ByClaimAsync(
        NpgsqlConnection connection, IEnumerable<string>? claimIds, long upTo, CancellationToken cancellation)
    {
        var command = claimIds is null
            ? connection.Sql(MartenSql.EventsByClaim, upTo)
            : connection.Sql(MartenSql.EventsOfClaims, upTo, claimIds.Distinct().Column(id => id));
        return GroupAsync(command.RowsAsync(Read, cancellation), cancellation);
    }

    private static async IAsyncEnumerable<List<RecordedEvent>> GroupAsync(
        IAsyncEnumerable<RecordedEvent> events, [EnumeratorCancellation] CancellationToken cancellation)
    {
        List<RecordedEvent> claim = [];
        await foreach (var recorded in events.WithCancellation(cancellation))
        {
            if (claim is [var first, ..] && first.Event.ClaimId != recorded.Event.ClaimId)
            {
                yield return claim;
                claim = [];
            }

            claim.Add(recorded);
        }

        if (claim.Count > 0)
            yield return claim;
    }
}
