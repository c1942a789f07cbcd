namespace ClaimsLedger.Files;

/// <summary>The map that reads the next extract as this one was read, with nothing left to guess.</summary>
internal static class MapSuggestion
{
    /// <summary>Files of several kinds each get a map under their own name.</summary>
    public static FileMap For(IReadOnlyList<ClaimFile> files) =>
        files.DistinctBy(file => string.Join('\0', file.Table?.Headers ?? [])).Count() == 1
        ? For(files[0])
        : new FileMap { Files = files.DistinctBy(NameOf).ToDictionary(NameOf, For) };

    private static string NameOf(ClaimFile file) => Path.GetFileName(file.Input.Name);

    private static FileMap For(ClaimFile file)
    {
        // A day belongs to one extract, and would misdate the next.
        var map = file.Map with { ExtractDate = file.Map.ExtractDate == ExtractDates.FromName ? ExtractDates.FromName : null };
        if (file is not { Layout: { } layout, Table: { } table })
            return map;

        var codes = map.Codes.ToDictionary(StringComparer.OrdinalIgnoreCase);
        foreach (var reader in file.Columns.Where(reader => reader.Codes.UnknownCodes.Count > 0))
        {
            var known = codes.GetValueOrDefault(reader.Column.FieldName)?.ToDictionary() ?? [];
            foreach (var code in reader.Codes.UnknownCodes)
                known.TryAdd(code, ColumnCodes.Untranslated);
            codes[reader.Column.FieldName] = known;
        }

        var columns = layout.Columns.GroupBy(column => column.FieldName).ToDictionary(field => field.Key, layout.Expression);
        return (map with { Columns = map.Columns.Where(column => column.Value.Length == 0).ToDictionary() }).WithColumns(columns) with
        {
            Shape = layout.Shape,
            Ignore = [.. layout.Unused],
            Codes = codes,
            Amounts = (layout.Amounts == PaidAmounts.Cumulative) != (layout.Shape == FileShape.Snapshots) ? layout.Amounts : map.Amounts,
            Reading = map.Reading with
            {
                Sheet = table.Format.Sheet,
                DateOrder = ColumnSurvey.Agreed(file.Columns.Select(reader => reader.Dates.Order)),
                DecimalMark = file.Columns.Any(reader => reader.Numbers.Mark == DecimalMark.Comma)
                    ? DecimalMark.Comma
                    : map.Reading.DecimalMark,
            },
        };
    }
}
