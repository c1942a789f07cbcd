using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Files;

/// <summary>The columns that were not read and that tell apart rows for one cell, such as a company or gross and net.</summary>
internal static class UnreadKeys
{
    private const int MostValues = 1_000;

    private static readonly string[] NeverAdded = ["currency", "ccy", "measure", "metric", "variable", "basis", "scenario", "version"];

    /// <summary>A key has a few values, each on many rows. An id or an amount has about as many values as rows.</summary>
    public static List<(int Column, List<string> Values)> Of(TriangleEntries entries)
    {
        var (table, layout) = (entries.Table, entries.Layout);
        var values = layout.Unread(table).Except(entries.Where.Select(condition => table.ColumnOf(condition.Key)))
            .ToDictionary(column => column, _ => new HashSet<string>());
        var rowsRead = entries.All.Select(entry => (long)entry.Row).ToHashSet();
        using var rows = table.ReadRows();
        while (values.Count > 0 && rows.Read())
        {
            foreach (var (column, seen) in values.Where(column => rowsRead.Contains(rows.Number) && column.Value.Count <= MostValues))
                seen.Add(rows[column].ToString());
        }

        bool IsKey(HashSet<string> seen) => seen.Count is > 1 and <= MostValues
            && (2 * seen.Count <= rowsRead.Count || (seen.Count == 2 && !seen.Any(text => SheetRows.IsNumber(new Cell(text)))));
        var keys = values.Where(column => IsKey(column.Value));
        return [.. keys.Select(column => (column.Key, column.Value.Order(StringComparer.Ordinal).ToList()))];
    }

    /// <exception cref="RefusalException">The key tells apart what must never be added: currencies, measures, or gross and net.</exception>
    public static void RequireAddable(FileTable table, int column, List<string> values)
    {
        var words = values.SelectMany(value => value.Split(' ', '_')).Select(word => Header.Key(word)).ToHashSet();
        var areViews = words.IsSupersetOf(["gross", "net"])
            || words.IsSupersetOf(["p", "i"])
            || values.Exists(value => MeasureWords.Of(value) is [Measure.Incurred]);
        var header = table.Headers[column];
        if (areViews || NeverAdded.Contains(Header.Key(header)))
        {
            throw table.File.Refuse(
                RefusalCode.RepeatedCell,
                $"rows for one cell differ in {Rejection.Quote(header)} ({Spelling.List(values)}), and would be added together. "
                + $"Choose with --where {Rejection.Quote($"{header}={values[0]}")}, or if they do add up, give --column segment=HEADER.");
        }
    }

    /// <summary>Sentences that name them and say what to do, or nothing if there are none.</summary>
    public static string Advice(TriangleEntries entries)
    {
        var (keys, headers) = (Of(entries), entries.Table.Headers);
        if (keys.Count == 0)
            return "";
        var named =
            Note.List(keys, key => $"{Rejection.Quote(headers[key.Column])} ({Note.List(key.Values, value => Rejection.Quote(value))})");
        var segment = string.Join('+', entries.Layout.Segment.Append(keys[0].Column).Select(column => headers[column]));
        return $" The rows differ in {named}, which is not read. To keep them apart give --column segment=HEADER, "
            + $"as {Rejection.Quote(segment)}, or choose some with --where.";
    }
}
