namespace ClaimsLedger.Files;

/// <summary>A pass over a whole claim file that finds what its unread columns hold, and which of its columns add up to others.</summary>
internal static class ContentSurvey
{
    /// <param name="mayBeKeys">The columns of which it is asked whether they vary within a claim.</param>
    /// <param name="key">The columns that name a claim, and in a file of snapshots its extract.</param>
    public static void Run(
        FileTable table,
        FileMap map,
        IReadOnlyList<ColumnContent> contents,
        IReadOnlyList<Tie> ties,
        IReadOnlyList<ColumnContent> mayBeKeys,
        IReadOnlyList<int> key,
        UnreadCodes codes,
        CancellationToken cancellation)
    {
        var filter = new RowFilter(table, map);
        var firstValues = mayBeKeys.Select(_ => new Dictionary<ulong, ulong>()).ToList();
        using var rows = table.ReadRows();
        while (rows.Read())
        {
            cancellation.ThrowIfCancellationRequested();
            if (rows.Fault is not null || !filter.Passes(rows) || IsReportRow(rows, key))
                continue;
            foreach (var content in contents)
                content.Add(rows[content.Index]);
            foreach (var tie in ties)
                tie.Test(rows);
            if (key.Count == 0)
                continue;

            var claim = 1UL;
            foreach (var column in key)
                claim = RepeatedIds.Mix(claim, rows[column].Text);
            codes.Add(claim, rows);
            for (var i = 0; i < mayBeKeys.Count; i++)
                Compare(mayBeKeys[i], firstValues[i], rows, claim);
        }
    }

    private static bool IsReportRow(RowReader row, IReadOnlyList<int> key) =>
        key.Count > 0 && row[key[0]].Text is var claim && (claim.IsEmpty || claim.Contains("total", StringComparison.OrdinalIgnoreCase));

    private static void Compare(ColumnContent content, Dictionary<ulong, ulong> firstValues, RowReader row, ulong claim)
    {
        if (content.VariesInClaim || row[content.Index].IsBlank)
            return;
        var value = RepeatedIds.Mix(1, row[content.Index].Text);
        content.VariesInClaim = !firstValues.TryAdd(claim, value) && firstValues[claim] != value;
    }
}
