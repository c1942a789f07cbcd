using ClaimsLedger.Reserving;

namespace ClaimsLedger.Web;

/// <summary>Charts of a run-off, a back-test and a bridge.</summary>
internal static class RunoffViews
{
    public static Plot AsIf(RunoffResult runoff)
    {
        Series Monthly(string name, SeriesKind kind, Tone tone, Func<RunoffMonth, double?> amount) =>
            Series.Of(name, kind, tone, runoff.Months, month => month.Month.ToString(), amount);
        return new(
            Monthly("Case estimates", SeriesKind.Bars, Tone.Grey, month => (double)month.CaseRunoff),
            Monthly("Model", SeriesKind.Bars, Tone.Blue, month => month.ModelRunoff),
            Monthly("Case estimates, cumulative", SeriesKind.Line, Tone.Grey, month => (double)month.CumulativeCaseRunoff),
            Monthly("Model, cumulative", SeriesKind.Line, Tone.Blue, month => month.CumulativeModelRunoff))
        {
            X = AxisKind.Date,
        };
    }

    public static Plot Errors(BacktestResult backtest) =>
        new(Series.Of(null, SeriesKind.Bars, Tone.Blue, backtest.Methods, score => score.Method, score => score.RelativeError))
        {
            IsSideways = true,
            Y = CellKind.Percent,
        };

    /// <summary>The steps are small beside the reserve, so the two ends rise from just below the lowest level, and not from zero.</summary>
    public static Plot Waterfall(BridgeResult bridge)
    {
        List<double> levels = [(double)bridge.Opening];
        foreach (var step in bridge.Steps)
            levels.Add(levels[^1] + (double)step.Amount);
        var floor = levels.Min() - Math.Max(1, (levels.Max() - levels.Min()) / 2);

        Point End(string name, decimal reserve) => new(name, (double)reserve - floor) { Base = floor, Label = Show.Money(reserve) };

        // Every bar runs from its lower level, so that its label is on the right, clear of the names.
        var steps = bridge.Steps.Zip(levels, (step, level) => new Point(step.Label, Math.Abs((double)step.Amount))
        {
            Base = level + Math.Min(0, (double)step.Amount),
            Label = Show.Change(level, level + (double)step.Amount),
            Tone = step.Amount > 0 ? Tone.Amber : Tone.Teal,
        });
        Point[] bars = [End($"Opening, {bridge.From}", bridge.Opening), .. steps, End($"Closing, {bridge.To}", bridge.Closing)];
        return new(new Series(null, SeriesKind.Bars, Tone.Blue, bars))
        {
            IsSideways = true,
            YTitle = "Reserve; the scale does not start at zero",
        };
    }
}
