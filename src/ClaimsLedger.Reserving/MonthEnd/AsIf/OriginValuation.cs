using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>
/// A valuation by a method that values origin periods. Only the periods that were over are revalued: in the one that was
/// still running, such a method cannot tell the run-off of old losses from the arrival of new ones.
/// </summary>
internal sealed class OriginValuation : AsIfValuation
{
    private const double SameUltimate = 1e-9;

    private readonly Basis basis;
    private readonly HashSet<string> over;
    private readonly (TriangleDevelopment Development, double[][] Paths)? ladder;

    /// <exception cref="RefusalException">The method forecasts numbers of claims.</exception>
    public OriginValuation(Portfolio portfolio, Basis basis, CancellationToken cancellation)
        : base(portfolio)
    {
        this.basis = basis;
        var outcome = portfolio.FirstOrigin is null ? null : Estimate(portfolio, basis, cancellation);
        var result = outcome?.Result as ReserveResult;
        if (result is { Total.Paid: null })
        {
            throw new RefusalException(
                RefusalCode.NotMoney, "On this basis the method forecasts numbers of claims, which have no run-off in money.");
        }

        Failure = outcome?.Error;
        Forecast = new Forecast(portfolio, basis, result);
        Reserve = result?.Total.Reserve ?? Forecast.Origins.Sum(origin => origin.Reserve);
        ladder = result is null ? null : ChainLadderBehind(result);

        var calendar = TriangleShape.From(basis).OriginCalendar;
        over = [.. calendar.Starts(YearMonth.Of(EventLimits.EarliestDate), Month - calendar.Months + 1).Select(calendar.Label)];
    }

    public override double Reserve { get; }

    public override Forecast Forecast { get; }

    public override Note? Failure { get; }

    public override Revaluing Revaluing =>
        ladder is null && Portfolio.FirstOrigin is not null ? Revaluing.RolledForward : Revaluing.Pattern;

    public override Revaluation KnownClaims(AsIfValuation later, Cohort known) => EarlierLosses(later);

    public override Revaluation EarlierLosses(AsIfValuation later)
    {
        var months = Histories.MonthsBetween(Month, later.Portfolio.AsOf);
        var before = Forecast.Origins.Where(origin => IsEarlier(origin.Origin!)).ToList();
        var after = later.Forecast.Origins.Where(origin => IsEarlier(origin.Origin!)).ToDictionary(origin => origin.Origin!);
        var diagonal = ladder is null ? null : later.Portfolio.FindTriangle(ladder.Value.Development.Triangle.Measure, basis);

        var onOldFit = before.Sum(origin =>
            (diagonal is null ? null : OnOldPattern(origin, diagonal, months)) - (double?)after.GetValueOrDefault(origin.Origin!)?.Paid
            ?? origin.Reserve - Forecast.Within(origin.Origin!, months));
        var paid = after.Values.Sum(origin => origin.Paid ?? 0) - before.Sum(origin => origin.Paid ?? 0);
        return new(before.Sum(origin => origin.Reserve), (double)paid, onOldFit, after.Values.Sum(origin => origin.Reserve));
    }

    public override bool IsEarlier(string origin) => over.Contains(origin);

    /// <summary>The chain ladder whose ultimates the result has, if it has them: Mack and the bootstrap only add errors to it.</summary>
    private (TriangleDevelopment, double[][])? ChainLadderBehind(ReserveResult result)
    {
        if (!ReserveAnalysis.MethodOf(basis).Assumptions.Contains(TriangleDevelopment.Measure))
            return null;
        try
        {
            var development = TriangleDevelopment.Fit(Portfolio, basis);
            var paths = development.Project();
            var same = result.Origins.Zip(paths)
                .All(pair => Math.Abs(pair.First.Ultimate - pair.Second[^1]) <= SameUltimate * Math.Abs(pair.Second[^1]));
            return same ? (development, paths) : null;
        }
        catch (RefusalException)
        {
            return null;
        }
    }

    /// <summary>The old ultimate, times the later diagonal over what the old pattern expected of it. Null if that was nothing.</summary>
    private double? OnOldPattern(ReserveFigures origin, Triangle later, double months)
    {
        var (development, paths) = ladder!.Value;
        var (name, triangle) = (origin.Origin!, development.Triangle);
        var path = paths[triangle.Origins.ToList().IndexOf(name)];

        double expected;
        if (triangle.Measure == Measure.Paid)
        {
            expected = path[0] + Forecast.Within(name, months);
        }
        else
        {
            var steps = Math.Min((int)months / triangle.StepMonths, path.Length - 2);
            var elapsed = months - steps * triangle.StepMonths;
            var share = steps == path.Length - 2 || elapsed == 0
                ? 0
                : Forecast.ShareOfPeriod(name, triangle.Measure, steps * triangle.StepMonths, triangle.StepMonths, elapsed);
            expected = double.Lerp(path[steps], path[steps + 1], share);
        }

        var row = later.Origins.ToList().IndexOf(name);
        return expected > 0 && row >= 0 ? origin.Ultimate * (double)(later.Latest(row) ?? 0) / expected : null;
    }
}
