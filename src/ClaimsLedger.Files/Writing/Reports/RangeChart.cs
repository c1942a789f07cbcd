namespace ClaimsLedger.Files;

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
