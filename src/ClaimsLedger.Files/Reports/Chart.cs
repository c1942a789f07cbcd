namespace ClaimsLedger.Files;

/// <summary>What a colour stands for. Each is a class of the page's style sheet.</summary>
internal enum Ink
{
    Main,
    Second,
    Muted,
    Adverse,
    Favourable,
}

/// <summary>A chart as inline SVG, so that a page needs no script and prints as it looks.</summary>
internal abstract record Chart(string Title)
{
    protected const double Width = 900;

    public Markup Draw()
    {
        var (height, drawing) = Shapes();
        var keys = Legend().Select(key => Markup.Of($"""<span><i class="{key.Ink}"></i>{key.Name}</span>"""));
        return Markup.Of($"""
            <figure><figcaption><b>{Title}</b>{keys}</figcaption>
            <svg viewBox="0 0 {Width} {height}" role="img" aria-label="{Title}">{drawing}</svg></figure>
            """);
    }

    protected abstract (double Height, IEnumerable<Markup> Drawing) Shapes();

    protected virtual IEnumerable<(string Name, Ink Ink)> Legend() => [];
}

internal sealed record Series(string Name, Ink Ink, IReadOnlyList<double> Values);

/// <summary>Series over periods, as columns stacked from zero or as lines.</summary>
internal sealed record PeriodChart(string Title, IReadOnlyList<string> Periods, IReadOnlyList<Series> Series, bool AsLines = false)
    : Chart(Title)
{
    private const double Left = 64, Top = 10, Bottom = 230, Right = Width - 16;
    private const int MostLabels = 12;

    private double Slot => (Right - Left) / Math.Max(1, Periods.Count);

    protected override IEnumerable<(string Name, Ink Ink)> Legend() =>
        Series.Count > 1 ? Series.Select(series => (series.Name, series.Ink)) : [];

    protected override (double Height, IEnumerable<Markup> Drawing) Shapes()
    {
        var stacked = Stacked().ToList();
        var axis = new Axis([0, .. AsLines ? Series.SelectMany(series => series.Values) : stacked.Select(part => part.To)], Bottom, Top);
        var grid = axis.Ticks.Select(tick => Markup.Of($"""
            <line class="{(axis.Label(tick) == "0" ? "zero" : "grid")}" x1="{Left}" x2="{Right}" y1="{axis[tick]}" y2="{axis[tick]}"/>
            <text x="{Left - 8}" y="{axis[tick] + 4}" text-anchor="end">{axis.Label(tick)}</text>
            """));

        // Counted back from the newest period, which always has its label.
        var every = (Periods.Count + MostLabels - 1) / MostLabels;
        var labels = Periods.Index().Where(period => (Periods.Count - 1 - period.Index) % every == 0)
            .Select(period =>
                Markup.Of($"""<text x="{Middle(period.Index)}" y="{Bottom + 20}" text-anchor="middle">{period.Item}</text>"""));
        var marks = AsLines ? Series.Select(series => Line(series, axis)) : stacked.Select(part => Column(part, axis));
        return (Bottom + 28, [.. grid, .. labels, .. marks]);
    }

    private double Middle(int period) => Left + (period + 0.5) * Slot;

    private IEnumerable<Part> Stacked()
    {
        for (var period = 0; period < Periods.Count; period++)
        {
            double above = 0, below = 0;
            foreach (var series in Series)
            {
                var value = series.Values[period];
                yield return value < 0 ? new(series, period, below, below += value) : new(series, period, above, above += value);
            }
        }
    }

    private Markup Column(Part part, Axis axis)
    {
        var (width, top, height) =
            (Math.Min(Slot * 0.7, 64), Math.Min(axis[part.From], axis[part.To]), Math.Abs(axis[part.To] - axis[part.From]));
        return Markup.Of($"""
            <rect class="{part.Series.Ink}" x="{Middle(part.Period) - width / 2}" y="{top}" width="{width}" height="{height}">
            <title>{Periods[part.Period]}, {part.Series.Name}: {Axis.Short(part.To - part.From)}</title></rect>
            """);
    }

    private Markup Line(Series series, Axis axis)
    {
        var points = series.Values.Select((value, period) => Markup.Of($"{Middle(period)},{axis[value]} "));
        var dots = series.Values.Select((value, period) => Markup.Of($"""
            <circle class="{series.Ink}" cx="{Middle(period)}" cy="{axis[value]}" r="3">
            <title>{Periods[period]}, {series.Name}: {Axis.Short(value)}</title></circle>
            """));
        return Markup.Of($"""<polyline class="{series.Ink}" points="{points}"/>{dots}""");
    }

    private readonly record struct Part(Series Series, int Period, double From, double To);
}

/// <summary>A row of a <see cref="RangeChart"/>: a bar between two amounts, a point, or both.</summary>
internal sealed record Span(string Label, double From, double To, Ink Ink, string Figure, double? Point = null);

/// <summary>Spans of money, a row each. No bar stands on zero, so the axis need not reach it.</summary>
internal sealed record RangeChart(string Title, IReadOnlyList<Span> Rows) : Chart(Title)
{
    private const double Left = 240, Right = Width - 100, RowHeight = 28;

    protected override (double Height, IEnumerable<Markup> Drawing) Shapes()
    {
        var axis = new Axis([.. Rows.SelectMany(row => (double[])[row.From, row.To])], Left, Right);
        var bottom = Rows.Count * RowHeight;
        var grid = axis.Ticks.Select(tick => Markup.Of($"""
            <line class="grid" x1="{axis[tick]}" x2="{axis[tick]}" y1="0" y2="{bottom}"/>
            <text x="{axis[tick]}" y="{bottom + 18}" text-anchor="middle">{axis.Label(tick)}</text>
            """));
        return (bottom + 26, [.. grid, .. Rows.Select((row, i) => Row(row, (i + 0.5) * RowHeight, axis))]);
    }

    private static Markup Row(Span row, double y, Axis axis)
    {
        var (x, width) = (Math.Min(axis[row.From], axis[row.To]), Math.Max(1, Math.Abs(axis[row.To] - axis[row.From])));
        var height = row.Point is null ? 16.0 : 3;
        var point = row.Point is { } at ? Markup.Of($"""<circle class="{row.Ink}" cx="{axis[at]}" cy="{y}" r="6"/>""") : default;
        return Markup.Of($"""
            <text class="name" x="0" y="{y + 4}">{row.Label}</text>
            <rect class="{row.Ink}" x="{x}" y="{y - height / 2}" width="{width}" height="{height}"/>{point}
            <text class="name" x="{Width}" y="{y + 4}" text-anchor="end">{row.Figure}</text>
            """);
    }
}
