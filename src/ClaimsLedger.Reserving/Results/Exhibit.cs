namespace ClaimsLedger.Reserving;

/// <summary>A table of a result, which a terminal, a CSV file, a workbook and a page can each show in their own way.</summary>
/// <param name="Rows">Each cell is text, a number, a date or null. A row may stop short of the last column.</param>
public sealed record Exhibit(string Title, IReadOnlyList<Column> Columns, IReadOnlyList<IReadOnlyList<object?>> Rows)
{
    /// <summary>The last row is a total of those above it.</summary>
    public bool EndsInTotal { get; init; }

    /// <summary>Supporting detail, which a terminal leaves out unless it is asked for.</summary>
    public bool IsDetail { get; init; }

    /// <summary>Money is shown to the cent however large it is, because it is to be tied to other books.</summary>
    public bool ShowsCents { get; init; }

    /// <summary>A row an origin and a column an age.</summary>
    internal static Exhibit ByAge(
        string title,
        IReadOnlyList<string> origins,
        IReadOnlyList<int> ages,
        IEnumerable<IEnumerable<decimal?>> rows,
        CellKind kind = CellKind.Money)
    {
        var columns = ages.Select(age => new Column(FormattableString.Invariant($"{age}"), kind));
        var cells = origins.Zip(rows, (origin, row) => (object?[])[origin, .. row.Cast<object?>()]);
        return new(title, [new("origin", CellKind.Text), .. columns], [.. cells]);
    }

    /// <summary>A row an item. A column that is empty for every item is left out.</summary>
    internal static Exhibit Of<T>(
        string title, IReadOnlyList<T> items, params (string Name, CellKind Kind, Func<T, object?> Cell)[] columns)
    {
        var shown = Array.FindAll(columns, column => items.Count == 0 || items.Any(item => column.Cell(item) is not null));
        return new Exhibit(
            title,
            Array.ConvertAll(shown, column => new Column(column.Name, column.Kind)),
            [.. items.Select(item => Array.ConvertAll(shown, column => column.Cell(item)))]);
    }
}

/// <param name="Name">In camel case, as the same figure is named in JSON. A display spaces it out.</param>
public sealed record Column(string Name, CellKind Kind);

/// <summary>How a column's numbers are shown to a person. Files always get them unrounded.</summary>
public enum CellKind
{
    Text,
    Money,
    Count,

    /// <summary>A factor, a rate or another number that needs its decimals.</summary>
    Number,

    /// <summary>A share of 1, shown in percent.</summary>
    Percent,
}
