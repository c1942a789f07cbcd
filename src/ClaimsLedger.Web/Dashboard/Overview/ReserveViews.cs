using ClaimsLedger.Reserving;

namespace ClaimsLedger.Web;

/// <summary>One of the amounts that add up to a reserve.</summary>
/// <param name="Name">In camel case, as a column is named.</param>
internal sealed record ReservePart(string Name, string Label, string Meaning, Tone Tone, Func<ReserveFigures, double?> Of);

/// <summary>A reserve's document, arranged for the overview.</summary>
internal static class ReserveViews
{
    private const int PeriodsDrawn = 60;

    private static readonly ReservePart Estimates =
        new("caseOutstanding", "Case estimates", "set by the handlers", Tone.Blue, figures => (double?)figures.CaseOutstanding);

    private static readonly ReservePart Development =
        new("development", "Development on them", "RBNS less case estimates", Tone.Teal, figures => figures.Rbns - Estimates.Of(figures));

    private static readonly ReservePart Unreported = new("ibnr", "IBNR", "claims not yet reported", Tone.Amber, figures => figures.Ibnr);

    private static readonly ReservePart Beyond = new(
        "developmentAndIbnr", "Development and IBNR", "which this method does not split", Tone.Teal, f => f.Reserve - Estimates.Of(f));

    private static readonly ReservePart Whole =
        new("undivided", "Not split", "the method has no case estimates", Tone.Blue, f => f.Reserve);

    /// <summary>The finest split that the method gives.</summary>
    public static IReadOnlyList<ReservePart> PartsOf(ReserveFigures total) => total switch
    {
        { CaseOutstanding: null } => [Whole],
        { Rbns: null } => [Estimates, Beyond],
        { Ibnr: null } => [Estimates, Development],
        _ => [Estimates, Development, Unreported],
    };

    public static Exhibit Parts(ReserveResult reserve) => Exhibit.Of<ReserveFigures>(
        "Parts of the reserve by origin",
        [.. reserve.Origins, reserve.Total],
        [
            ("origin", CellKind.Text, figures => figures.Origin ?? "total"),
            .. PartsOf(reserve.Total).Select(part =>
                (part.Name, CellKind.Money, (Func<ReserveFigures, object?>)(figures => part.Of(figures)))),
            ("reserve", CellKind.Money, figures => figures.Reserve),
        ]) with
    { EndsInTotal = true };

    public static Plot ByOrigin(ReserveResult reserve) => new(
    [
        .. PartsOf(reserve.Total).Select(part =>
            Series.Of(part.Label, SeriesKind.Bars, part.Tone, reserve.Origins, o => o.Origin!, part.Of)),
    ])
    {
        IsStacked = true,
    };

    public static Exhibit CashFlows(ReserveResult reserve) => Exhibit.Of(
        "Cash flows", reserve.CashFlows, ("period", CellKind.Text, flow => flow.Period), ("amount", CellKind.Money, flow => flow.Amount));

    public static Plot Payments(ReserveResult reserve) =>
        new(Series.Of(null, SeriesKind.Bars, Tone.Blue, reserve.CashFlows.Take(PeriodsDrawn), flow => flow.Period, flow => flow.Amount))
        {
            X = AxisKind.Date,
            XTitle = reserve.CashFlows.Count > PeriodsDrawn ? $"The first {Show.Count(PeriodsDrawn)} periods" : null,
        };
}
