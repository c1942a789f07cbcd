using ClaimsLedger.Reserving;
using Npgsql;

namespace ClaimsLedger.Store;

/// <summary>One of the parts that add up to a page of a segment's <see cref="StateSums"/>.</summary>
internal readonly record struct StateRow(SegmentKey Segment, PageKey Page, byte[] Sums);

/// <summary>
/// The table of transition sums. A page can be tens of kilobytes and an event changes a few cells of it, so a change is
/// added as a part of its own, and now and then a page's parts are merged.
/// </summary>
internal static class StateRows
{
    private const string Table = "claimsledger.state_sums";
    private const string Columns = "segment, currency, page, sums";

    // A change merges its page with a chance in proportion to its size. That spreads the work over the commits, and keeps
    // a page's loose parts to about this many bytes, with no count to maintain.
    private const int LooseBytes = 16_384;
    private const int RowBytes = 256;

    // An import merges nearly every page each time, and they need not all be in memory together.
    private const int PagesMergedAtOnce = 32;

    // Parts that are joined end to end add up.
    private const string AddParts = $"""
        insert into {Table} as part ({Columns}, position) select *, $5 from unnest($1, $2, $3, $4)
        on conflict (segment, currency, page, position) do update set sums = part.sums || excluded.sums
        """;

    private const string TakeParts = $"""
        delete from {Table} as part using unnest($1, $2, $3) as merged (segment, currency, page)
        where (part.segment, part.currency, part.page) = (merged.segment, merged.currency, merged.page)
        returning part.segment, part.currency, part.page, sums
        """;

    public static async Task AddAsync(NpgsqlConnection connection, BookBuilder change, long position, CancellationToken cancellation)
    {
        var parts = change.Keys
            .SelectMany(key => change[key].States!.PageKeys.Select(page => new StateRow(key, page, change[key].States!.PageBytes(page))))
            .ToLookup(part => Random.Shared.Next(LooseBytes) < RowBytes + part.Sums.Length);
        await WriteAsync(connection, [.. parts[false]], position, cancellation);
        foreach (var some in parts[true].Chunk(PagesMergedAtOnce))
        {
            var stored = await connection.Sql(TakeParts, [.. Keys(some)]).RowsAsync(Read, cancellation).ToListAsync(cancellation);
            var merged = stored.Concat(some).GroupBy(
                part => (part.Segment, part.Page),
                part => part.Sums,
                (key, bytes) => new StateRow(key.Segment, key.Page, PackedCells.Merge([.. bytes])));
            await WriteAsync(connection, [.. merged.Where(row => row.Sums.Length > 0)], position, cancellation);
        }
    }

    /// <summary>The parts of each page.</summary>
    /// <param name="condition">SQL over the table's columns, with positional parameters.</param>
    public static ValueTask<ILookup<(SegmentKey Segment, PageKey Page), byte[]>> ReadAsync(
        NpgsqlConnection connection, string condition, object[] values, CancellationToken cancellation) =>
        connection.Sql($"select {Columns} from {Table} where {condition}", values).RowsAsync(Read, cancellation)
            .ToLookupAsync(part => (part.Segment, part.Page), part => part.Sums, cancellationToken: cancellation);

    private static Task<int> WriteAsync(NpgsqlConnection connection, StateRow[] rows, long position, CancellationToken cancellation) =>
        connection.Sql(AddParts, [.. Keys(rows), rows.Column(row => row.Sums), position]).RunAsync(cancellation);

    private static NpgsqlParameter[] Keys(StateRow[] rows) =>
        [rows.Column(row => row.Segment.Segment), rows.Column(row => row.Segment.Currency ?? ""), rows.Column(row => row.Page.Stored)];

    private static StateRow Read(NpgsqlDataReader row) =>
        new(MovementRows.SegmentOf(row), PageKey.FromStored(row.GetInt32(2)), row.GetFieldValue<byte[]>(3));
}
