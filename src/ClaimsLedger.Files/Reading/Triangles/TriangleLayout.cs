using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Files;

/// <summary>Where a file keeps its cells: in a column for each age (wide), or in a row for each (long).</summary>
/// <param name="Development">The column of ages in a long file. Null in a wide one.</param>
/// <param name="ValueColumns">In a long file one for each measure, and in a wide file one for each age.</param>
internal sealed record TriangleLayout(
    int Origin, int? Segment, int? Exposure, int? Development, Measure[] Measures, int[] ValueColumns)
{
    public bool IsWide => Development is null;

    /// <exception cref="RefusalException">The file is neither, or lacks a column.</exception>
    public static TriangleLayout Of(FileTable table, TriangleReading reading, Measure? measure)
    {
        var fields = new TriangleFields(table, reading.Columns);
        var (origin, segment) = (fields.ColumnOf(TriangleFields.Origin), fields.ColumnOf(TriangleFields.Segment));
        var columns = Enumerable.Range(0, table.Headers.Count).Where(column => column != origin && column != segment).ToList();
        var ages = columns.FindAll(column => PeriodText.CanHeadAColumn(table.Headers[column]));
        var development = fields.ColumnOf(TriangleFields.Development);

        // The corner of a wide file is often headed "Development year", for the headers beside it.
        if (ages.Count > 0 && !fields.IsNamed(TriangleFields.Development) && (development is null || (origin is null && ages.Count > 1)))
        {
            origin ??= columns.Where(column => column < ages[0]).Cast<int?>().FirstOrDefault() ?? throw Lacks(table, TriangleFields.Origin);
            var exposure = fields.ColumnOf(TriangleFields.Exposure);
            RequireNoLostAge(table, ages, columns.FindAll(column => column != origin && column != exposure && !ages.Contains(column)));
            return new(origin.Value, segment, exposure, null, [measure ?? Measure.Paid], [.. ages]);
        }

        if (development is null)
        {
            throw table.File.Refuse(
                RefusalCode.MissingColumn,
                "no header is an age, as in a wide triangle, and none names the development period, as in a long one. "
                + $"Give --column development=HEADER. Its columns are {table.ListHeaders()}.");
        }

        var values = fields.MeasureColumns(measure) is [_, ..] found ? found : throw Lacks(table, (measure ?? Measure.Paid).Name());
        var guessExposure = !TriangleFields.Measures.Any(m => fields.IsNamed(m.Name()));
        return new(
            origin ?? throw Lacks(table, TriangleFields.Origin),
            segment,
            guessExposure || fields.IsNamed(TriangleFields.Exposure) ? fields.ColumnOf(TriangleFields.Exposure) : null,
            development,
            [.. values.Select(value => value.Measure)],
            [.. values.Select(value => value.Column)]);
    }

    /// <summary>The layout in words, for the note that states how the file was read.</summary>
    public string Describe(FileTable table)
    {
        string? Field(string name, int? column) => column is { } at ? $"{name} from {Rejection.Quote(table.Headers[at])}" : null;

        string?[] optional = [Field("segment", Segment), Field("exposure", Exposure)];
        if (!IsWide)
        {
            string?[] fields =
                [Field("origin", Origin), Field("development", Development), .. Measures.Zip(ValueColumns, (m, c) => Field(m.Name(), c))];
            return $"long, with {string.Join(", ", fields.Concat(optional).OfType<string>())}";
        }

        var unread = table.Headers.Where(
            (header, at) => header.Length > 0 && at != Origin && at != Segment && at != Exposure && !ValueColumns.Contains(at));
        var passedOver = unread.Take(10).Select(header => $"{Rejection.Quote(header)} passed over");
        return string.Join(", ", optional.OfType<string>().Concat(passedOver).Prepend($"wide {Measures[0].Name()}"));
    }

    internal static RefusalException Lacks(FileTable table, string field) => table.File.Refuse(
        RefusalCode.MissingColumn, $"no column holds {field}. Give --column {field}=HEADER. Its columns are {table.ListHeaders()}.");

    /// <summary>A column that is passed over must not stand where an age is lacking: among the ages, or before a late first one.</summary>
    private static void RequireNoLostAge(FileTable table, List<int> ages, List<int> unread)
    {
        var startsLate = ages.Take(2).Select(column => PeriodText.Number(table.Headers[column])).ToList() is [> 1 and var first, { } second]
            && first > second - first && second > first;
        var lost = unread.FindAll(at => table.Headers[at].Length > 0 && (at > ages[0] ? at < ages[^1] : startsLate && at == ages[0] - 1));
        if (lost is [var column, ..])
        {
            throw table.Refuse(
                RefusalCode.InvalidAge, table.HeaderRow, column, "the header is not an age, but stands where one is expected.");
        }
    }
}
