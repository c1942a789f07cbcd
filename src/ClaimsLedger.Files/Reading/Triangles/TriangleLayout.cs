using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Files;

/// <summary>Where a file keeps its cells: in a column for each age (wide), or in a row for each (long).</summary>
/// <param name="Development">The column of ages in a long file. Null in a wide one.</param>
/// <param name="ValueColumns">In a long file one for each measure, and in a wide file one for each age.</param>
internal sealed record TriangleLayout(
    int Origin, int[] Segment, int? Exposure, int? Development, Measure[] Measures, int[] ValueColumns)
{
    public bool IsWide => Development is null;

    /// <exception cref="RefusalException">The file is neither, or lacks a column.</exception>
    public static TriangleLayout Of(FileTable table, TriangleReading reading, Measure? measure)
    {
        var fields = new TriangleFields(table, reading.Columns);
        var (origin, segment) = (fields.ColumnOf(TriangleFields.Origin), fields.SegmentColumns());
        var columns = Enumerable.Range(0, table.Headers.Count).Where(column => column != origin && !segment.Contains(column)).ToList();
        var ages = columns.FindAll(column => PeriodText.CanHeadAColumn(table.Headers[column]));
        var development = fields.ColumnOf(TriangleFields.Development);

        // The corner of a wide file is often headed "Development year", for the headers beside it.
        if (ages.Count > 0 && !fields.IsNamed(TriangleFields.Development) && (development is null || (origin is null && ages.Count > 1)))
        {
            origin ??= OriginAmong(table, columns.FindAll(column => column < ages[0])) ?? throw Lacks(table, TriangleFields.Origin);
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

        string?[] own = IsWide ? [] :
            [Field("origin", Origin), Field("development", Development), .. Measures.Zip(ValueColumns, (m, c) => Field(m.Name(), c))];
        string?[] fields =
        [
            .. own, .. Segment.Select(column => Field("segment", column)), Field("exposure", Exposure),
            .. Unread(table).Take(10).Select(column => $"{Rejection.Quote(table.Headers[column])} passed over"),
        ];
        return IsWide
            ? string.Join(", ", fields.OfType<string>().Prepend($"wide {Measures[0].Name()}"))
            : $"long, with {string.Join(", ", fields.OfType<string>())}";
    }

    /// <summary>The columns that have a header and hold no field.</summary>
    public IEnumerable<int> Unread(FileTable table) => Enumerable.Range(0, table.Headers.Count)
        .Where(column => table.Headers[column].Length > 0 && column != Origin && column != Exposure && column != Development)
        .Except(Segment).Except(ValueColumns);

    internal static RefusalException Lacks(FileTable table, string field) => table.File.Refuse(
        RefusalCode.MissingColumn, $"no column holds {field}. Give --column {field}=HEADER. Its columns are {table.ListHeaders()}.");

    /// <summary>The first of the columns before the ages that starts with a period, or else the first that is not blank.</summary>
    private static int? OriginAmong(FileTable table, List<int> columns)
    {
        using var rows = table.ReadRows();
        var first = rows.Read() ? rows.Keep() : null;
        return columns.Cast<int?>()
            .OrderByDescending(column => first is not null && PeriodText.Period(first[column!.Value].ToString(), 6) is not null)
            .ThenBy(column => first is not null && first[column!.Value].IsBlank)
            .FirstOrDefault();
    }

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
