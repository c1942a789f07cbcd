namespace ClaimsLedger.Files;

/// <summary>How one column was read.</summary>
/// <param name="Field">Null if the column was not read.</param>
/// <param name="Example">Its first value, as the file has it.</param>
public sealed record ColumnReading(string Header, string? Field, string? Form, string? Example);

/// <summary>How one file was read.</summary>
/// <param name="Rows">The rows that were read as data.</param>
/// <param name="Columns">Empty for JSON events, whose fields are taken to the letter.</param>
public sealed record FileReading(string Name, string Format, string Shape, long Rows, IReadOnlyList<ColumnReading> Columns)
{
    private const int SampledRows = 200;
    private const int ExampleLength = 40;

    internal static FileReading Of(ClaimFile file) =>
        new(
            file.Input.Name,
            file.Format.Description,
            ShapeOf(file),
            file.Profile.Rows,
            file.Table is { } table ? [.. ColumnsOf(file, table)] : []);

    internal static string ShapeOf(ClaimFile file) => file switch
    {
        { Shape: FileShape.Events } => "events",
        { Shape: FileShape.Transactions, Layout.Amounts: PaidAmounts.Cumulative } => "transactions with cumulative payments",
        { Shape: FileShape.Transactions } => "transactions with incremental payments",
        { Layout.Amounts: PaidAmounts.Incremental } => "snapshots with each period's payments",
        _ when file.Layout!.Has(Field.ExtractDate) => "dated snapshots",
        { ExtractDate: { } date } => FormattableString.Invariant($"one row a claim, at {date:O}"),
        _ => "one row a claim",
    };

    private static IEnumerable<ColumnReading> ColumnsOf(ClaimFile file, FileTable table)
    {
        var examples = new string?[table.Headers.Count];
        using (var rows = table.ReadRows())
        {
            for (var i = 0; i < SampledRows && rows.Read(); i++)
            {
                for (var column = 0; column < examples.Length; column++)
                {
                    examples[column] ??= rows[column].IsMissing
                        ? null
                        : string.Concat(rows[column].ToString().EnumerateRunes().Take(ExampleLength));
                }
            }
        }

        var readers = file.Columns.ToLookup(reader => reader.Column.Index);
        return table.Headers.Select((header, index) => new ColumnReading(
            header,
            readers.Contains(index) ? string.Join(", ", readers[index].Select(reader => reader.Column.FieldName)) : null,
            readers[index].FirstOrDefault()?.Description,
            examples[index]));
    }
}
