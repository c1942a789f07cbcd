namespace ClaimsLedger.Files;

/// <summary>A map's <c>keep</c> and <c>drop</c>. Values are compared in any case.</summary>
internal sealed class RowFilter(FileTable table, FileMap map)
{
    private readonly Rule[] rules =
    [
        .. map.Keep.Select(rule => new Rule(table.ColumnOf(rule.Key), SetOf(rule.Value), Keeps: true)),
        .. map.Drop.Select(rule => new Rule(table.ColumnOf(rule.Key), SetOf(rule.Value), Keeps: false)),
    ];

    public bool Passes(RowReader row)
    {
        foreach (var rule in rules)
        {
            if (rule.Values.GetAlternateLookup<ReadOnlySpan<char>>().Contains(row[rule.Column].Text) != rule.Keeps)
                return false;
        }

        return true;
    }

    private static HashSet<string> SetOf(IEnumerable<string> values) =>
        new(values.Select(value => value.Trim()), StringComparer.OrdinalIgnoreCase);

    private sealed record Rule(int Column, HashSet<string> Values, bool Keeps);
}
