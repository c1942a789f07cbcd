using ClaimsLedger.Reserving;

namespace ClaimsLedger.Web;

/// <summary>The probability of an outcome in one stretch of amounts.</summary>
internal sealed record Bin(double From, double To, double Probability);

/// <summary>A comparison of methods, and one method's distribution, as tables and charts.</summary>
internal static class MethodViews
{
    private const int BinCount = 48;
    private const double TailLeftOut = 0.0005;

    public static Exhibit Ranking(IReadOnlyList<MethodStanding> ranking) => Exhibit.Of(
        "Methods side by side",
        [.. ranking.Where(standing => standing.Reserve is not null)],
        ("method", CellKind.Text, row => row.Method),
        ("reserve", CellKind.Money, row => row.Reserve),
        ("low", CellKind.Money, row => ReserveRange.Of(row.Quantiles)?.Low),
        ("high", CellKind.Money, row => ReserveRange.Of(row.Quantiles)?.High),
        ("standardError", CellKind.Money, row => row.StandardError),
        ("cv", CellKind.Percent, row => row.Cv),
        ("rank", CellKind.Count, row => row.Rank));

    /// <summary>The notes without which a figure in the ranking would look like a mistake.</summary>
    public static IReadOnlyList<Note> Warnings(IReadOnlyList<MethodStanding> ranking) =>
    [
        .. ranking.SelectMany(standing => (standing.Notes ?? [])
            .Where(note => note.Is(NoteCode.Unstable) || note.Is(NoteCode.UnstableBootstrap) || note.Is(NoteCode.UnstableMoments))
            .Select(note => note.About(standing.Method))),
    ];

    public static Plot Ranges(IReadOnlyList<MethodStanding> ranking, string chosen)
    {
        var points = ranking.Where(standing => standing.Reserve is not null).Select(standing => new Point(standing.Method, standing.Reserve)
        {
            Low = ReserveRange.Of(standing.Quantiles)?.Low,
            High = ReserveRange.Of(standing.Quantiles)?.High,
            Tone = standing.Method == chosen ? Tone.Amber : null,
        });
        return new(new Series(null, SeriesKind.Dots, Tone.Blue, [.. points])) { IsSideways = true };
    }

    /// <summary>Those that the method gives, beside the reserve.</summary>
    public static IEnumerable<(string Label, double? Amount)> Figures(ReserveFigures total) => new (string Label, double? Amount)[]
    {
        ("Discounted", total.DiscountedReserve),
        ("Standard error", total.StandardError),
        ("Process error", total.ProcessError),
        ("Parameter error", total.ParameterError),
        ("One-year error", total.OneYearError),
    }.Where(figure => figure.Amount is not null);

    public static IReadOnlyList<Bin> Bins(ReserveDistribution distribution)
    {
        var (low, high) = (distribution.Quantile(TailLeftOut), distribution.Quantile(1 - TailLeftOut));
        var edges = Enumerable.Range(0, BinCount + 1).Select(i => low + (high - low) * i / BinCount).ToList();
        return [.. edges.Zip(
            edges.Skip(1), (from, to) => new Bin(from, to, distribution.ProbabilityUpTo(to) - distribution.ProbabilityUpTo(from)))];
    }

    public static Exhibit Table(IReadOnlyList<Bin> bins) => Exhibit.Of(
        "Distribution of the reserve",
        bins,
        ("from", CellKind.Money, bin => bin.From),
        ("to", CellKind.Money, bin => bin.To),
        ("probability", CellKind.Percent, bin => bin.Probability));

    public static Plot Histogram(IReadOnlyList<Bin> bins, ReserveFigures total) =>
        new(Series.Of(null, SeriesKind.Bars, Tone.Blue, bins, bin => (bin.From + bin.To) / 2, bin => bin.Probability))
        {
            X = AxisKind.Number,
            Y = CellKind.Percent,
            Marks =
            [
                new(total.Reserve, "Reserve"),
                .. total.Quantiles!.Where(quantile => quantile.Key is "0.05" or "0.95" or "0.995")
                    .Select(quantile => new Mark(quantile.Value, quantile.Key switch { "0.05" => "5%", "0.95" => "95%", _ => "99.5%" })),
            ],
        };
}
