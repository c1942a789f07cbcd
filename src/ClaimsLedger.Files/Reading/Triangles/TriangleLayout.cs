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

    /// <summary>The column of the quarter, half or month, where <see cref="Origin"/> has only the year.</summary>
    public int? OriginPart { get; private init; }

    /// <exception cref="RefusalException">The file is neither, or lacks a column.</exception>
    public static TriangleLayout Of(TriangleTable source, TriangleReading reading)
    {
        var (table, measure) = (source.Table, source.Measure);
        var fields = new TriangleFields(table, reading.Columns);
        var origins = fields.ColumnsOf(TriangleFields.Origin);
        (int? origin, int? part) = origins switch
        {
            [] => (default(int?), default(int?)),
            [var only] => (only, null),
            [var year, var within] => (year, within),
            _ => throw table.File.Refuse(RefusalCode.InvalidUsage, "an origin is in one column, or in two such as Year+Quarter."),
        };
        int[] segment = [.. fields.ColumnsOf(TriangleFields.Segment).Where(column => column != source.KindColumn)];
        var columns = Enumerable.Range(0, table.Headers.Count).Except(origins).Except(segment).ToList();
        var ages = columns.FindAll(column => AgeText.CanHeadAColumn(table.Headers[column]));
        var development = fields.ColumnOf(TriangleFields.Development);

        // The corner of a wide file is often headed "Development year", for the headers beside it.
        if (ages.Count > 0 && !fields.IsNamed(TriangleFields.Development) && (development is null || (origin is null && ages.Count > 1)))
        {
            origin ??= OriginAmong(table, columns.FindAll(column => column < ages[0])) ?? throw Lacks(table, TriangleFields.Origin);
            var exposure = fields.ColumnOf(TriangleFields.Exposure);
            var unread = columns.FindAll(column => column != origin && column != exposure && !ages.Contains(column));
            if (PeriodText.GrainIn(table.Headers[origin.Value]) is null)
                part ??= TriangleFields.PartOfYear(table, unread.Where(column => column < ages[0]));
            LostAges.RequireNone(table, ages, unread.FindAll(column => column != part));
            return new(origin.Value, segment, exposure, null, [measure ?? Measure.Paid], [.. ages]) { OriginPart = part };
        }

        if (development is null)
        {
            throw table.File.Refuse(
                RefusalCode.MissingColumn,
                "no header is an age, as in a wide triangle, and none names the development period, as in a long one. "
                + $"Give --column development=HEADER, or head the ages 12, 24. Its columns are {table.ListHeaders()}.");
        }

        var values = fields.MeasureColumns(measure) is [_, ..] found ? found : throw Lacks(table, (measure ?? Measure.Paid).Name());
        var guessExposure = !TriangleFields.Measures.Any(m => fields.IsNamed(m.Name()));
        return new(
            origin ?? throw Lacks(table, TriangleFields.Origin),
            segment,
            guessExposure || fields.IsNamed(TriangleFields.Exposure) ? fields.ColumnOf(TriangleFields.Exposure) : null,
            development,
            [.. values.Select(value => value.Measure)],
            [.. values.Select(value => value.Column)])
        {
            OriginPart = part,
        };
    }

    /// <summary>The layout in words, for the note that states how the file was read.</summary>
    public string Describe(FileTable table)
    {
        string? Field(string name, int? column) => column is { } at ? $"{name} from {Rejection.Quote(table.Headers[at])}" : null;

        string?[] own = IsWide ? [] :
            [Field("origin", Origin), Field("development", Development), .. Measures.Zip(ValueColumns, (m, c) => Field(m.Name(), c))];
        string?[] fields =
        [
            .. own, Field("the part of the year", OriginPart), .. Segment.Select(column => Field("segment", column)),
            Field("exposure", Exposure),
            .. Unread(table).Take(10).Select(column => $"{Rejection.Quote(table.Headers[column])} passed over"),
        ];
        return IsWide
            ? string.Join(", ", fields.OfType<string>().Prepend($"wide {Measures[0].Name()}"))
            : $"long, with {string.Join(", ", fields.OfType<string>())}";
    }

    /// <summary>The columns that have a header and hold no field.</summary>
    public IEnumerable<int> Unread(FileTable table) => Enumerable.Range(0, table.Headers.Count)
        .Where(column => table.Headers[column].Length > 0 && column != Origin && column != Exposure && column != Development)
        .Where(column => column != OriginPart).Except(Segment).Except(ValueColumns);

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
}
