namespace ClaimsLedger.Files;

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
                var start = value < 0 ? below : above;
                yield return new(series, period, start, start + value);
                if (value < 0)
                    below += value;
                else
                    above += value;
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
