using ClaimsLedger.Reserving;

namespace ClaimsLedger.Web;

/// <summary>The moves between two of open, reopened, settled and voided. Within one of them, they are moves between its bands.</summary>
public sealed record Flow(string From, string To, long Moves);

/// <summary>The documents of occupancy and intensities, as charts and flows.</summary>
internal static class StateViews
{
    // Beyond this share of the exposure, a handful of claims give raw rates of 0 or 1, which would flatten the rest.
    private const double ExposureDrawn = 0.995;

    public static Plot Occupancy(OccupancyResult occupancy) => new(
        Monthly(occupancy, "Open", Tone.Blue, month => month.Open),
        Monthly(occupancy, "Settled", Tone.Teal, month => month.Settled),
        Monthly(occupancy, "Voided", Tone.Grey, month => month.Voided))
    {
        X = AxisKind.Date,
        Y = CellKind.Count,
    };

    public static Plot OpenClaims(OccupancyResult occupancy) => new(
        Monthly(occupancy, "Open", Tone.Blue, month => month.Open) with { Kind = SeriesKind.Line },
        Monthly(occupancy, "Of which reopened", Tone.Violet, month => month.OpenAgain) with { Kind = SeriesKind.Line })
    {
        X = AxisKind.Date,
        Y = CellKind.Count,
    };

    public static List<IGrouping<string, Intensity>> ByFrequency(IEnumerable<Intensity> rates, Func<Intensity, string> state) =>
        [.. rates.GroupBy(state).OrderByDescending(group => group.Sum(rate => rate.Occurrences))];

    public static IReadOnlyList<Flow> Flows(IntensitiesResult rates) =>
    [
        .. rates.Intensities.AggregateBy(rate => (From: Phase(rate.From), To: Phase(rate.To)), 0L, (sum, rate) => sum + rate.Occurrences)
            .Select(flow => new Flow(flow.Key.From, flow.Key.To, flow.Value))
            .Where(flow => flow.Moves > 0)
            .OrderByDescending(flow => flow.Moves),
    ];

    public static Exhibit Table(IReadOnlyList<Flow> flows) => Exhibit.Of(
        "Flows between states",
        flows,
        ("from", CellKind.Text, f => f.From),
        ("to", CellKind.Text, f => f.To),
        ("moves", CellKind.Count, f => f.Moves));

    public static Plot Rates(IReadOnlyList<Intensity> rates)
    {
        var enough = rates.Sum(rate => rate.Exposure) * ExposureDrawn;
        var drawn = rates.TakeWhile((_, before) => rates.Take(before).Sum(rate => rate.Exposure) < enough).ToList();
        return new(
            Series.Of("Exposure", SeriesKind.Bars, Tone.Grey, drawn, rate => rate.Age, rate => rate.Exposure) with { IsOnRight = true },
            Series.Of("Raw", SeriesKind.Dots, Tone.Amber, drawn, rate => rate.Age, rate => rate.Raw),
            Series.Of("Smoothed", SeriesKind.Line, Tone.Blue, drawn, rate => rate.Age, rate => rate.Smoothed))
        {
            X = AxisKind.Number,
            XTitle = "Months since the report" + (drawn.Count < rates.Count ? $", to {Show.Percent(ExposureDrawn)} of the exposure" : ""),
            Y = CellKind.Percent,
            RightTitle = "Claim-months",
        };
    }

    /// <summary>A state's name is its phase, and then its bands.</summary>
    private static string Phase(string state) => state.Split(',')[0];

    private static Series Monthly(OccupancyResult occupancy, string name, Tone tone, Func<MonthOccupancy, double?> claims) =>
        Series.Of(name, SeriesKind.Area, tone, occupancy.Months, month => month.Month.ToString(), claims);
}
