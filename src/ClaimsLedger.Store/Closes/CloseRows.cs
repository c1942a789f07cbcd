using System.Text.Json;
using System.Text.Json.Nodes;
using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using Npgsql;

namespace ClaimsLedger.Store;

/// <summary>The table of closes, which takes new rows and nothing else.</summary>
internal sealed class CloseRows(NpgsqlDataSource database)
{
    private const string Select = """
        select c.name, c.month, c.segment, c.currency, c.position, c.basis::text, c.total::text, c.version, c.closed_by, c.closed_at,
               c.restates, c.reason, later.name, case when c.name = $1 then c.figures::text end,
            c.premium_version, c.rolled_from, c.commentary, c.warnings::text, a.approved_by, a.approved_at
        from claimsledger.closes c left join claimsledger.closes later on later.restates = c.name
            left join claimsledger.approvals a on a.close_name = c.name
        where $1::text is null or c.name = $1
        order by c.month, c.segment collate "C" nulls first, c.currency nulls first, c.revision
        """;

    private const string Insert = """
        insert into claimsledger.closes
            (name, month, segment, currency, revision, restates, reason, position, version, closed_by, basis, total, figures,
             premium_version, rolled_from, commentary, warnings)
        values ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11::json, $12::json, $13::json, $14, $15, $16, $17::text::json)
        on conflict do nothing
        """;

    /// <summary>Every close without its figures, or the one with a name, with them.</summary>
    public async Task<List<MonthClose>> ReadAsync(string? name, CancellationToken cancellation)
    {
        await using var connection = await database.OpenConnectionAsync(cancellation);
        return await connection.Sql(Select, new NpgsqlParameter<string?> { TypedValue = name }).RowsAsync(Read, cancellation)
            .ToListAsync(cancellation);
    }

    /// <summary>Stores a close, which the database stamps with the time. False if its name or its revision has been taken.</summary>
    public async Task<bool> TryAddAsync(MonthClose close, int revision, CancellationToken cancellation)
    {
        await using var connection = await database.OpenConnectionAsync(cancellation);
        await using var transaction = await connection.BeginDurableAsync(cancellation);
        var insert = connection.Sql(
            Insert, close.Name, close.Month.FirstDay, close.Segment, close.Currency, revision, close.Restates, close.Reason, close.Position,
            close.Version, close.ClosedBy, close.Basis.ToJsonString(), ResultJson.Serialize(close.Total), close.Figures!.ToJsonString(),
            close.PremiumVersion, close.RolledFrom, close.Commentary, close.Warnings is null ? null : ResultJson.Serialize(close.Warnings));
        var added = await insert.RunAsync(cancellation) == 1;
        await transaction.CommitDurablyAsync();
        return added;
    }

    /// <summary>False if the close has been approved already.</summary>
    public async Task<bool> TryApproveAsync(string name, string approvedBy, string? reason, CancellationToken cancellation)
    {
        const string Approve =
            "insert into claimsledger.approvals (close_name, approved_by, reason) values ($1, $2, $3) on conflict do nothing";
        await using var connection = await database.OpenConnectionAsync(cancellation);
        await using var transaction = await connection.BeginDurableAsync(cancellation);
        var added = await connection.Sql(Approve, name, approvedBy, reason).RunAsync(cancellation) == 1;
        await transaction.CommitDurablyAsync();
        return added;
    }

    private static MonthClose Read(NpgsqlDataReader row) => new()
    {
        Name = row.GetString(0),
        Month = YearMonth.Of(row.GetFieldValue<DateOnly>(1)),
        Segment = row.OrDefault<string>(2),
        Currency = row.OrDefault<string>(3),
        Position = row.GetInt64(4),
        Basis = JsonNode.Parse(row.GetString(5))!.AsObject(),
        Total = JsonSerializer.Deserialize<ReserveFigures>(row.GetString(6), ResultJson.Options)!,
        Version = row.GetString(7),
        ClosedBy = row.GetString(8),
        ClosedAt = row.GetFieldValue<DateTimeOffset>(9),
        Restates = row.OrDefault<string>(10),
        Reason = row.OrDefault<string>(11),
        RestatedBy = row.OrDefault<string>(12),
        Figures = row.OrDefault<string>(13) is { } figures ? JsonNode.Parse(figures)!.AsObject() : null,
        PremiumVersion = row.OrDefault<int?>(14),
        RolledFrom = row.OrDefault<string>(15),
        Commentary = row.OrDefault<string>(16),
        Warnings = row.OrDefault<string>(17) is { } warnings ? JsonSerializer.Deserialize<Note[]>(warnings, ResultJson.Options) : null,
        ApprovedBy = row.OrDefault<string>(18),
        ApprovedAt = row.OrDefault<DateTimeOffset?>(19),
    };
}
