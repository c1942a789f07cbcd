using System.Globalization;
using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>What is expected to be paid in a future period.</summary>
/// <param name="Period">The period's last month; on a triangle without dates, its number from 1.</param>
public sealed record CashFlow(string Period, double Amount);

/// <summary>A forecast of one future cell: an origin's payments in the <paramref name="Months"/> that end with a month.</summary>
/// <param name="MonthsAhead">Months from the valuation month to the cell's last one. The rest of a part month is 0.</param>
internal readonly record struct ExpectedPayment(Origin Origin, int MonthsAhead, int Months, double Amount);

/// <summary>The one result of every reserving method.</summary>
public sealed record ReserveResult : AnalysisResult
{
    private Lazy<JsonObject> basis = new(() => []);
    private Lazy<JsonObject> parameters = new(() => []);
    private Lazy<IReadOnlyList<Exhibit>> workings = new([]);

    [JsonPropertyOrder(-3)]
    public string Method { get; init; } = "";

    /// <summary>Every assumption used, defaults included. Passed back as a basis, it reproduces this result.</summary>
    public JsonObject Basis { get => basis.Value; init => basis = new(value); }

    public required ReserveFigures Total { get; init; }

    public required IReadOnlyList<ReserveFigures> Origins { get; init; }

    /// <summary>The total of each segment, where this result is the sum of several.</summary>
    public IReadOnlyList<ReserveFigures>? SegmentTotals { get; init; }

    /// <summary>Each selected origin of each segment, where this result is the sum of several.</summary>
    public IReadOnlyList<ReserveFigures>? SegmentOrigins { get; init; }

    /// <summary>Every method, best first, where this result is the choice of a comparison.</summary>
    public IReadOnlyList<MethodStanding>? Ranking { get; init; }

    public IReadOnlyList<CashFlow> CashFlows { get; init; } = [];

    /// <summary>What the method fitted. For a sum of segments, each one's is under <c>segments</c>.</summary>
    public JsonObject Parameters { get => parameters.Value; init => parameters = new(value); }

    /// <summary>The forecast by origin and period, from which <see cref="CashFlows"/> are summed.</summary>
    internal IReadOnlyList<ExpectedPayment> ExpectedPayments { get; init; } = [];

    /// <summary>What the method's adjustments did to the reserve, for a bridge to show.</summary>
    internal IReadOnlyList<AdjustmentEffect> Adjustments { get; init; } = [];

    /// <summary>The distribution of the total reserve, if the method gives one.</summary>
    [JsonIgnore]
    public ReserveDistribution? Distribution { get; init; }

    /// <summary>The method's own tables, such as link ratios or residuals.</summary>
    [JsonIgnore]
    public IReadOnlyList<Exhibit> Workings { get => workings.Value; init => workings = new(value); }

    /// <summary>
    /// Sets <see cref="Parameters"/> when they are first read. They can cost more than the fit, and a back-test reads none.
    /// </summary>
    internal Func<JsonObject> ParametersOnDemand { init => parameters = new(value); }

    internal Func<JsonObject> BasisOnDemand { init => basis = new(value); }

    /// <summary>Sets <see cref="Workings"/> when they are first read.</summary>
    internal Func<IReadOnlyList<Exhibit>> WorkingsOnDemand { init => workings = new(value); }

    internal Exhibit ByOrigin =>
        Figures($"Reserve by origin, {Ranking?[0].Method ?? Method}", "origin", [.. Origins, Total], f => f.Origin);

    internal Exhibit? BySegment =>
        SegmentTotals is null ? null : Figures("Reserve by segment", "segment", [.. SegmentTotals, Total], f => f.Segment);

    internal Exhibit? BySelection =>
        (SegmentOrigins ?? Origins) is [{ Selection: not null }, ..] selected ? OriginSelection.Table(selected) : null;

    internal Exhibit? ByQuantile => Total.Quantiles is not { } quantiles ? null : Exhibit.Of(
        "Quantiles",
        [.. quantiles],
        ("probability", CellKind.Text, q => q.Key),
        ("reserve", CellKind.Money, q => q.Value),
        ("tailValueAtRisk", CellKind.Money, q => Total.TailValueAtRisk?[q.Key]));

    public override IEnumerable<Exhibit> Exhibits()
    {
        foreach (var comparison in Ranking is null ? [] : MethodStanding.Exhibits(Ranking))
            yield return comparison;
        foreach (var summary in new[] { ByOrigin, BySegment, BySelection, ByQuantile }.OfType<Exhibit>())
            yield return summary;
        foreach (var working in Workings)
            yield return working;
        if (CashFlows.Count > 0)
        {
            var flows = Exhibit.Of(
                "Cash flows", CashFlows, ("period", CellKind.Text, f => f.Period), ("amount", CellKind.Money, f => f.Amount));
            yield return flows with { IsDetail = true };
        }

        if (Origins.Any(origin => origin.CashFlows is not null))
            yield return CashFlowsByOrigin();
    }

    /// <summary>The same, with each origin's own cash flows.</summary>
    internal ReserveResult WithCashFlowsByOrigin(DateOnly? asOf)
    {
        var payments = ExpectedPayments.ToLookup(payment => payment.Origin);
        return this with { Origins = [.. Origins.Select(own => own with { CashFlows = CashFlowsOf([.. payments[own.OriginKey]], asOf) })] };
    }

    /// <summary>With nothing left to be made when it is first read.</summary>
    internal ReserveResult Settled() => this with { Parameters = Parameters, Workings = Workings };

    internal static IReadOnlyList<CashFlow> CashFlowsOf(IReadOnlyList<ExpectedPayment> payments, DateOnly? asOf)
    {
        var (amounts, periodMonths) = (new Dictionary<int, double>(), int.MaxValue);
        foreach (var payment in payments)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(amounts, payment.MonthsAhead, out _) += payment.Amount;
            periodMonths = Math.Min(periodMonths, payment.Months);
        }

        string Label(int monthsAhead) =>
            asOf is { } date
                ? (YearMonth.Of(date) + monthsAhead).ToString()
                : (monthsAhead / periodMonths).ToString(CultureInfo.InvariantCulture);
        return [.. amounts.OrderBy(period => period.Key).Select(period => new CashFlow(Label(period.Key), period.Value))];
    }

    // Periods go down the side, since there can be hundreds.
    private Exhibit CashFlowsByOrigin()
    {
        var amounts = Origins.Select(origin => (origin.CashFlows ?? []).ToLookup(flow => flow.Period, flow => flow.Amount)).ToList();
        var columns = Origins.Select(origin => new Column(origin.Origin!, CellKind.Money));
        return new(
            "Cash flows by origin",
            [new("period", CellKind.Text), .. columns, new("total", CellKind.Money)],
            [.. CashFlows.Select(flow => (object?[])[flow.Period, .. amounts.Select(own => (object)own[flow.Period].Sum()), flow.Amount])]);
    }

    private static Exhibit Figures(string title, string key, ReserveFigures[] rows, Func<ReserveFigures, string?> label) => Exhibit.Of(
        title,
        rows,
        (key, CellKind.Text, f => label(f) ?? "total"),
        ("paid", CellKind.Money, f => f.Paid),
        ("caseOutstanding", CellKind.Money, f => f.CaseOutstanding),
        ("latest", CellKind.Money, f => f.Latest),
        ("ultimate", CellKind.Money, f => f.Ultimate),
        ("rbns", CellKind.Money, f => f.Rbns),
        ("ibnr", CellKind.Money, f => f.Ibnr),
        ("reserve", CellKind.Money, f => f.Reserve),
        ("discountedReserve", CellKind.Money, f => f.DiscountedReserve),
        ("mean", CellKind.Money, f => f.Mean),
        ("standardError", CellKind.Money, f => f.StandardError),
        ("oneYearError", CellKind.Money, f => f.OneYearError),
        ("cv", CellKind.Percent, f => f.Reserve == 0 ? null : f.StandardError / Math.Abs(f.Reserve)),
        ("premium", CellKind.Money, f => f.Premium),
        ("lossRatio", CellKind.Percent, f => f.LossRatio)) with
    { EndsInTotal = true };
}
