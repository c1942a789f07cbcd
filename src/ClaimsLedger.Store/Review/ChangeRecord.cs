using System.Text.Json.Nodes;
using ClaimsLedger.Reserving;
using Npgsql;

namespace ClaimsLedger.Store;

/// <summary>Who changed what, when and why.</summary>
/// <param name="Kind"><c>draft</c>, <c>basis</c>, <c>premium</c>, <c>close</c> or <c>approval</c>.</param>
public sealed record Change(DateTimeOffset At, string By, string Kind, string What, string? Reason);

/// <summary>The document that lists the changes to a ledger's judgements, premium and closes, newest first.</summary>
public sealed record ChangeRecord(IReadOnlyList<Change> Changes)
{
    public const int DefaultLength = 200;

    // Each is read from the table that it changed, so the record cannot differ from what happened.
    private const string Select = """
        select changed_at, changed_by, 'draft', change, reason, null, null from claimsledger.basis_drafts
        union all
        select changed_at, changed_by, 'basis', 'Live basis version ' || version, reason,
            lag(basis::text, 1, '{}') over (order by version), basis::text
        from claimsledger.basis_versions
        union all
        select imported_at, imported_by, 'premium', 'Premium version ' || version || ' from ' || source || ', periods: ' || count(*),
            reason, null, null
        from claimsledger.premium_imports join claimsledger.premium using (version) group by premium_imports.version
        union all
        select closed_at, closed_by, 'close',
            'Closed ' || name || coalesce(', restating ' || restates, '')
                || coalesce(', rolled from ' || rolled_from, ''), reason, null, null
        from claimsledger.closes
        union all
        select approved_at, approved_by, 'approval', 'Approved ' || close_name, reason, null, null from claimsledger.approvals
        order by 1 desc limit $1
        """;

    public static async Task<ChangeRecord> ReadAsync(Ledger ledger, int limit, CancellationToken cancellation)
    {
        await using var connection = await ledger.Database.OpenConnectionAsync(cancellation);
        return new(await connection.Sql(Select, limit).RowsAsync(Read, cancellation).ToListAsync(cancellation));
    }

    public Exhibit Table() => Exhibit.Of(
        "Record of changes", Changes,
        ("at", CellKind.Text, change => FormattableString.Invariant($"{change.At.UtcDateTime:yyyy-MM-dd HH:mm:ss} UTC")),
        ("by", CellKind.Text, change => change.By),
        ("kind", CellKind.Text, change => change.Kind),
        ("what", CellKind.Text, change => change.What),
        ("reason", CellKind.Text, change => change.Reason));

    private static Change Read(NpgsqlDataReader row)
    {
        JsonObject BasisIn(int column) => JsonNode.Parse(row.GetString(column))!.AsObject();
        var what = row.IsDBNull(6) ? [] : BasisWords.Changes(BasisIn(5), BasisIn(6));
        return new(
            row.GetFieldValue<DateTimeOffset>(0), row.GetString(1), row.GetString(2),
            string.Join(". ", what.Prepend(row.GetString(3))), row.OrDefault<string>(4));
    }
}
