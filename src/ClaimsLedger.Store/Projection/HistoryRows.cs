using System.Text.Json;
using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using Npgsql;

namespace ClaimsLedger.Store;

/// <summary>A claim as the projection has it.</summary>
/// <param name="Position">That of its newest event.</param>
/// <param name="History">Null if none of its events counts.</param>
public readonly record struct ProjectedClaim(string ClaimId, long Position, ClaimHistory? History)
{
    /// <param name="events">One claim's, in the order of recording.</param>
    internal static ProjectedClaim Fold(List<RecordedEvent> events) =>
        new(events[0].Event.ClaimId, events[^1].Position, ClaimFold.Fold(events.Select(recorded => recorded.Event)));
}

/// <summary>The table of claim histories: each in its compact form, beside its latest state in columns that SQL can read.</summary>
internal static class HistoryRows
{
    public const string Table = "claimsledger.claim_histories";

    /// <summary>Makes a query's rows from the parameters that <see cref="Command"/> binds.</summary>
    public const string Given =
        $"unnest($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, $15, $16::jsonb[]) as given (claim_id, {Values})";

    private const string Values =
        "position, segment, currency, loss_date, report_date, last_event_date, "
        + "status, paid, outstanding, reopenings, hold, anomalies, history, history_from, accounts";

    private static readonly string[] Statuses = Array.ConvertAll(Enum.GetValues<ClaimStatus>(), status => status.Name());

    /// <summary>A statement that makes the table's rows those of <paramref name="source"/>, for the claims that it has.</summary>
    public static string UpsertFrom(string source) => $"""
        insert into {Table} as held (claim_id, {Values}) select * from {source}
        on conflict (claim_id) do update set ({Values}) = (excluded.{Values.Replace(", ", ", excluded.")})
        where held is distinct from excluded
        """;

    public static NpgsqlCommand Command(NpgsqlConnection connection, string sql, IReadOnlyList<ProjectedClaim> claims) => connection.Sql(
        sql,
        claims.Column(claim => claim.ClaimId),
        claims.Column(claim => claim.Position),
        claims.Column(claim => claim.History?.Segment),
        claims.Column(claim => claim.History?.Currency),
        claims.Column(claim => claim.History?.LossDate),
        claims.Column(claim => claim.History?.ReportDate),
        claims.Column(claim => claim.History?.LastEventDate),
        claims.Column(claim => claim.History is { } history ? Statuses[(int)history.Latest.Status] : null),
        claims.Column(claim => claim.History?.Latest.Paid),
        claims.Column(claim => claim.History?.Latest.Outstanding),
        claims.Column(claim => claim.History?.Latest.Reopenings),
        claims.Column(claim => claim.History?.Hold?.Reason.Name()),
        claims.Column(claim => claim.History?.Anomalies.Length),
        claims.Column(claim => claim.History is { } history ? HistoryCodec.Encode(history) : null),
        claims.Column(claim => claim.History?.HistoryFrom),
        claims.Column(claim => claim.History is { Accounts.IsEmpty: false } history ? AccountsJson(history) : null));

    /// <param name="condition">SQL over the table's columns, with positional parameters.</param>
    public static IAsyncEnumerable<ProjectedClaim> ReadAsync(
        NpgsqlConnection connection, string condition, object[] values, CancellationToken cancellation) =>
        connection.Sql($"select claim_id, position, history from {Table} where {condition}", values).RowsAsync(Read, cancellation);

    private static string AccountsJson(ClaimHistory claim) => JsonSerializer.Serialize(claim.LatestAccounts().Select(account => new
    {
        part = account.Part,
        cost_type = account.CostType,
        status = Statuses[(int)account.Status],
        paid = account.Paid,
        outstanding = account.Outstanding,
    }));

    private static ProjectedClaim Read(NpgsqlDataReader row)
    {
        var claimId = row.GetString(0);
        return new(claimId, row.GetInt64(1), row.OrDefault<byte[]>(2) is { } bytes ? HistoryCodec.Decode(claimId, bytes) : null);
    }
}
