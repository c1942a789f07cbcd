using ClaimsLedger.Reserving;

namespace ClaimsLedger.Web;

/// <summary>What a chart shows. <c>plot.js</c> draws it with plotly.js, in the colours of the theme.</summary>
public sealed record Plot(params IReadOnlyList<Series> Series)
{
    public AxisKind X { get; init; }

    public string? XTitle { get; init; }

    public CellKind Y { get; init; } = CellKind.Money;

    public string? YTitle { get; init; }

    /// <summary>That of the counts on the right-hand axis.</summary>
    public string? RightTitle { get; init; }

    public bool IsLogarithmic { get; init; }

    public bool IsStacked { get; init; }

    /// <summary>The categories run down the side.</summary>
    public bool IsSideways { get; init; }

    public IReadOnlyList<Mark> Marks { get; init; } = [];
}

public enum AxisKind
{
    Category,
    Date,
    Number,
}

/// <summary>A labelled line across the chart, at a value of x.</summary>
public sealed record Mark(object At, string Label);

/// <param name="Name">Null keeps it out of the legend.</param>
public sealed record Series(string? Name, SeriesKind Kind, Tone Tone, IReadOnlyList<Point> Points)
{
    /// <summary>From 0 to 1, where many series share a tone.</summary>
    public double? Strength { get; init; }

    public bool IsOnRight { get; init; }

    public static Series Of<T>(string? name, SeriesKind kind, Tone tone, IEnumerable<T> items, Func<T, object> x, Func<T, double?> y) =>
        new(name, kind, tone, [.. items.Select(item => new Point(x(item), y(item)))]);
}

/// <summary>
/// A bar rises by <paramref name="Y"/> from <see cref="Base"/>. A whisker runs from <see cref="Low"/> to <see cref="High"/>.
/// </summary>
public sealed record Point(object X, double? Y)
{
    public double? Base { get; init; }

    public double? Low { get; init; }

    public double? High { get; init; }

    public string? Label { get; init; }

    public Tone? Tone { get; init; }
}

public enum SeriesKind
{
    Bars,
    Line,
    Dashes,
    Steps,
    Area,
    Dots,
}

/// <summary>Each is a colour of the style sheet.</summary>
public enum Tone
{
    Blue,
    Teal,
    Amber,
    Violet,
    Red,
    Grey,
    Ink,
}
