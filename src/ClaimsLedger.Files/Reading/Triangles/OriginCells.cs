namespace ClaimsLedger.Files;

/// <summary>
/// Reads each row's origin: from one column or from a year and a quarter, and from above where a pivot table leaves it out.
/// </summary>
internal sealed class OriginCells(FileTable table, TriangleLayout layout, IEnumerable<int> keyColumns)
{
    private readonly KeyColumn? ofLongFile = layout.IsWide ? null : new KeyColumn(table, layout.Origin);
    private readonly int[] innerKeys = [.. keyColumns.Append(layout.OriginPart ?? -1).Where(column => column > layout.Origin)];
    private string above = "";

    /// <summary>Empty for a row of a wide file that has none.</summary>
    public string Of(RowReader row)
    {
        ofLongFile?.MoveTo(row);
        var written = ofLongFile?.Label ?? row[layout.Origin].ToString();
        if (written.Length == 0 && Array.Exists(innerKeys, column => !row[column].IsBlank))
            written = above;
        above = written;
        return layout.OriginPart is { } part ? PeriodText.Joined(written, row[part].ToString(), table.Headers[part]) : written;
    }
}
