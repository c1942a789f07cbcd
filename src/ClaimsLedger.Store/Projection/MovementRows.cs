using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using Npgsql;

namespace ClaimsLedger.Store;

/// <summary>A cell of a segment's monthly movements.</summary>
internal readonly record struct MovementRow(SegmentKey Segment, MovementKey Cell, Movement Movement);

/// <summary>The table of monthly movements.</summary>
internal static class MovementRows
{
    private const string Columns =
        "segment, currency, origin_month, calendar_month, paid, outstanding, open, open_again, settled, voided, reopened";

    private const string Upsert = $"""
        insert into claimsledger.monthly_movements as held ({Columns})
        select * from unnest($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11)
        on conflict (segment, currency, calendar_month, origin_month) do update set
            paid = held.paid + excluded.paid, outstanding = held.outstanding + excluded.outstanding,
            open = held.open + excluded.open, open_again = held.open_again + excluded.open_again,
            settled = held.settled + excluded.settled, voided = held.voided + excluded.voided,
            reopened = held.reopened + excluded.reopened
        """;

    public static async Task AddAsync(NpgsqlConnection connection, BookBuilder change, CancellationToken cancellation)
    {
        var rows = change.Keys
            .SelectMany(key => change[key].Movements.Cells.Select(cell => new MovementRow(key, cell.Key, cell.Value)))
            .ToArray();
        if (rows.Length == 0)
            return;
        await connection.Sql(
            Upsert,
            rows.Column(row => row.Segment.Segment),
            rows.Column(row => row.Segment.Currency ?? ""),
            rows.Column(row => row.Cell.Origin.FirstDay),
            rows.Column(row => row.Cell.Calendar.FirstDay),
            rows.Column(row => row.Movement.Paid),
            rows.Column(row => row.Movement.Outstanding),
            rows.Column(row => row.Movement.Open),
            rows.Column(row => row.Movement.OpenAgain),
            rows.Column(row => row.Movement.Settled),
            rows.Column(row => row.Movement.Voided),
            rows.Column(row => row.Movement.Reopened)).RunAsync(cancellation);
    }

    /// <param name="condition">SQL over the table's columns, with positional parameters.</param>
    public static IAsyncEnumerable<MovementRow> ReadAsync(
        NpgsqlConnection connection, string condition, object[] values, CancellationToken cancellation) =>
        connection.Sql($"select {Columns} from claimsledger.monthly_movements where {condition}", values).RowsAsync(Read, cancellation);

    /// <summary>The segment in a row's first two columns. A key cannot hold a null, so no currency is an empty one.</summary>
    public static SegmentKey SegmentOf(NpgsqlDataReader row) =>
        new(row.GetString(0), row.GetString(1) is { Length: > 0 } code ? code : null);

    private static MovementRow Read(NpgsqlDataReader row) => new(
        SegmentOf(row),
        new MovementKey(YearMonth.Of(row.GetFieldValue<DateOnly>(2)), YearMonth.Of(row.GetFieldValue<DateOnly>(3))),
        new Movement(
            row.GetDecimal(4), row.GetDecimal(5), row.GetInt64(6), row.GetInt64(7), row.GetInt64(8), row.GetInt64(9), row.GetInt64(10)));
}
