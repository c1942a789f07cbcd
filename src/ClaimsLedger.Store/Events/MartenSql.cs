namespace ClaimsLedger.Store;

/// <summary>All the SQL that touches Marten's own tables. A new version of Marten is checked against this class alone.</summary>
internal static class MartenSql
{
    /// <summary>The channel on which Marten announces an append.</summary>
    public const string AppendChannel = "mt_events_appended";

    public const string Head = $"select coalesce(max(seq_id), 0) from {Events}";

    public const string Newest = $"select seq_id, timestamp from {Events} order by seq_id desc limit 1";

    public const string TimeOfEvent = $"select timestamp from {Events} where seq_id = $1";

    public const string ClaimsOfSource = $"select distinct stream_id from {Events} where data ->> 'source' = $1";

    public const string EventsByClaim = $"{EventsUpTo} order by stream_id, version";

    /// <summary>After the position <c>$1</c> and up to <c>$2</c>, each with its number in its stream.</summary>
    public const string EventsBetween = $"select {Columns}, version from {Events} where seq_id > $1 and seq_id <= $2 order by seq_id";

    /// <summary>The events up to the position <c>$1</c> of the claims <c>$2</c>.</summary>
    public const string EventsOfClaims = $"select e.* from unnest($2) as claim (id), {EventsOfEachClaim}";

    /// <summary>The events up to the position <c>$1</c> of the claims that have one after the position <c>$2</c>.</summary>
    public const string EventsOfChangedClaims =
        $"select e.* from (select distinct stream_id from {Events} where seq_id > $2 and seq_id <= $1) as claim (id), {EventsOfEachClaim}";

    /// <summary>The events with the ids <c>$1</c>, unless none has been stored after the position <c>$2</c>.</summary>
    public const string EventsWithIds = $"select {Columns}, id from {Events} where id = any($1) and ({Head}) > $2";

    public const string StreamVersions = $"select id, version from {Streams} where id = any($1)";

    /// <summary>The head and the next stamp. Winding the sequence back to the head takes back the numbers of a failed append.</summary>
    public const string BeginAppend = $"""
        with newest as ({Newest})
        select coalesce(max(seq_id), 0), greatest(clock_timestamp(), max(timestamp) + interval '1 microsecond'),
               setval('{Sequence}', coalesce(max(seq_id), 1), max(seq_id) is not null)
        from newest
        """;

    public const string UpsertStreams = $"""
        insert into {Streams} (id, version) select * from unnest($1, $2)
        on conflict (id) do update set version = excluded.version, timestamp = now()
        """;

    public const string CopyEvents = $"copy {Events} (seq_id, id, stream_id, version, data, type, timestamp) from stdin (format binary)";

    // Moving the high-water mark spares the daemon a search for gaps, of which there are none. Nobody sees it before the commit.
    public const string AnnounceHead = $"""
        with mark as (
            insert into claimsledger.mt_event_progression (name, last_seq_id) values ('HighWaterMark', $1)
            on conflict (name) do update set last_seq_id = excluded.last_seq_id, last_updated = now())
        select setval('{Sequence}', $1), pg_notify('{AppendChannel}', '')
        """;

    public const string Analyze = $"analyze {Events} (seq_id, id, stream_id), {Streams} (id)";

    /// <summary>Takes the events that are stored already out of an import's table <c>staged</c>.</summary>
    public const string RemoveStoredFromStage = $"""
        with removed as (
            delete from staged using {Events} as stored where stored.id = staged.id
            returning ordinal, tag, body, stored.data)
        select tag, body, data from removed order by ordinal
        """;

    /// <summary>The claims of <c>staged</c> that would have more than <c>$1</c> events, and the room that each has left.</summary>
    public const string CrowdedClaimsInStage = $"""
        select claim, $1 - coalesce(version, 0) as room
        from (select claim, count(*) as offered from staged group by claim) as claims
        left join {Streams} on id = claim collate "default"
        where offered + coalesce(version, 0) > $1
        """;

    public const string HistoriesWithoutEvents = $"""
        select claim_id from {HistoryRows.Table} where not exists (select from {Events} where stream_id = claim_id and seq_id <= $1)
        """;

    // The recipe of EventIdentity.KeyOf, which is part of the stored format.
    public const string MisfiledEvents = $"""
        select seq_id from {Events}
        where seq_id <= $1 and (type <> data ->> 'type' or uuid_send(id) <> substr(sha256(
            convert_to(data ->> 'source', 'UTF8') || '\x00'::bytea || convert_to(data ->> 'eventId', 'UTF8') || '\x00'::bytea), 1, 16))
        """;

    private const string Events = "claimsledger.mt_events";
    private const string Streams = "claimsledger.mt_streams";
    private const string Sequence = "claimsledger.mt_events_sequence";

    // Those that StoredEvents.Read expects first.
    private const string Columns = "seq_id, timestamp, stream_id, data";

    private const string EventsUpTo = $"select {Columns} from {Events} where seq_id <= $1";

    // "offset 0" keeps it to one look-up a claim, in order, even on a table that has no statistics yet.
    private const string EventsOfEachClaim = $"lateral ({EventsUpTo} and stream_id = claim.id order by version offset 0) as e";
}
