using ClaimsLedger.Reserving;

namespace ClaimsLedger.Files;

/// <summary>Which figures of a report are drawn, and how.</summary>
internal static class ReportCharts
{
    public static Chart ByOrigin(ReserveResult reserve)
    {
        Series Of(string name, Ink ink, Func<ReserveFigures, double?> figure) =>
            new(name, ink, [.. reserve.Origins.Select(o => figure(o) ?? 0)]);
        Series[] parts = reserve.Total switch
        {
            { Rbns: not null, Ibnr: not null } =>
                [Of("On reported claims", Ink.Main, o => o.Rbns), Of("Not yet reported", Ink.Second, o => o.Ibnr)],
            _ => [Of("Reserve", Ink.Main, o => o.Reserve)],
        };
        return new PeriodChart("Reserve by origin period", [.. reserve.Origins.Select(origin => origin.Origin!)], parts);
    }

    public static Chart CashFlows(IReadOnlyList<CashFlow> years) => new PeriodChart(
        "When the reserve is expected to be paid",
        [.. years.Select(year => year.Period)],
        [new("Expected payments", Ink.Main, [.. years.Select(year => year.Amount)])]);

    public static Chart Methods(IReadOnlyList<MethodReserve> methods) => new RangeChart(
        "Reserve by method, with one standard error to each side",
        [
            .. methods.Select((method, i) => new Span(
                method.Method,
                method.Reserve - (method.StandardError ?? 0),
                method.Reserve + (method.StandardError ?? 0),
                i == 0 ? Ink.Main : Ink.Muted,
                Axis.Short(method.Reserve),
                method.Reserve)),
        ]);

    public static Chart Runoff(RunoffResult runoff) => new PeriodChart(
        "Running total of the run-off (above zero is adverse)",
        [.. runoff.Months.Select(month => month.Month.ToString())],
        [
            new("Case estimates", Ink.Second, [.. runoff.Months.Select(month => (double)month.CumulativeCaseRunoff)]),
            new(runoff.Method, Ink.Main, [.. runoff.Months.Select(month => month.CumulativeModelRunoff)]),
        ],
        AsLines: true);

    public static Chart Bridge(BridgeResult bridge)
    {
        static Span End(string label, double reserve) => new(label, reserve, reserve, Ink.Main, Axis.Short(reserve), reserve);
        var level = (double)bridge.Opening;
        List<Span> rows = [End("Opening reserve", level)];
        foreach (var step in bridge.Steps)
        {
            var amount = (double)step.Amount;
            var ink = amount switch { > 0 => Ink.Adverse, < 0 => Ink.Favourable, _ => Ink.Muted };
            rows.Add(new(step.Label, level, level + amount, ink, Axis.Signed(amount)));
            level += amount;
        }

        return new RangeChart("From the opening reserve to the closing one", [.. rows, End("Closing reserve", (double)bridge.Closing)]);
    }
}
