using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>
/// A valuation by a method that values origin periods. Only the periods that were over are revalued: in one that was
/// still running, such a method cannot tell the run-off of old losses from the arrival of new ones.
/// </summary>
internal sealed class OriginValuation : AsIfValuation
{
    private const double SameUltimate = 1e-9;

    private readonly Basis basis;
    private readonly HashSet<Origin> over;
    private readonly Ladder? ladder;

    /// <exception cref="RefusalException">The method forecasts numbers of claims.</exception>
    public OriginValuation(Portfolio portfolio, Valuer valuer, CancellationToken cancellation)
        : base(portfolio)
    {
        basis = valuer.Basis;
        var outcome = portfolio.FirstOrigin is null ? null : valuer.Fit(portfolio, cancellation);
        var result = outcome?.Result as ReserveResult;
        if (result is { Total.Paid: null })
        {
            throw new RefusalException(
                RefusalCode.NotMoney, "On this basis the method forecasts numbers of claims, which have no run-off in money.");
        }

        Failure = outcome?.Error;
        Forecast = new Forecast(portfolio, basis, result);
        Reserve = result?.Total.Reserve ?? Forecast.Origins.Sum(origin => origin.Reserve);
        over = PeriodsOver();
        ladder = result is not null && valuer.Method.Reads(CommonAssumptions.Measure) ? ChainLadderBehind(result, valuer) : null;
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
        var before = Forecast.Origins.Where(origin => IsEarlier(origin.OriginKey)).ToList();
        var after = later.Forecast.Origins.Where(origin => IsEarlier(origin.OriginKey)).ToDictionary(origin => origin.OriginKey);
        var diagonal = ladder is null ? null : later.Portfolio.FindTriangle(ladder.Development.Triangle.Measure, basis);

        var opening = before.Sum(origin => origin.Reserve);
        var paid = after.Values.Sum(origin => origin.Paid ?? 0) - before.Sum(origin => origin.Paid ?? 0);
        var onNewFit = after.Values.Sum(origin => origin.Reserve);
        return new(opening, (double)paid, before.Sum(OnOldFit), onNewFit);

        double OnOldFit(ReserveFigures origin)
        {
            var ultimate = diagonal is null ? null : OnOldPattern(origin, diagonal, months);
            var paidLater = after.GetValueOrDefault(origin.OriginKey)?.Paid;
            if (ultimate is not null && paidLater is not null)
                return ultimate.Value - (double)paidLater;

            // Without a pattern, the old forecast of the payments still to come stands in.
            return origin.Reserve - Forecast.Within(origin.OriginKey, months);
        }
    }

    public override bool IsEarlier(Origin origin) => over.Contains(origin);

    /// <summary>An earned ultimate also grows until the last loss of an underwriting period has occurred.</summary>
    private HashSet<Origin> PeriodsOver()
    {
        var calendar = TriangleShape.From(basis).OriginCalendar;
        var ended = calendar.Starts(YearMonth.Of(EventLimits.EarliestDate), Month - calendar.Months + 1);
        HashSet<Origin> origins = [.. ended.Select(start => new Origin(calendar.Label(start)))];
        if (Portfolio.View.Origins == OriginBasis.Underwriting)
        {
            var paid = Portfolio.FindTriangle(Measure.Paid, basis);
            var shares = EarnedShares.Of(Portfolio, basis, paid).Shares;
            origins.ExceptWith(shares.Index().Where(share => share.Item < 1).Select(share => paid.OriginAt(share.Index)));
        }

        return origins;
    }

    /// <summary>The chain ladder whose ultimates the result has, if it has them: Mack and the bootstrap only add errors to it.</summary>
    private Ladder? ChainLadderBehind(ReserveResult result, Valuer valuer)
    {
        try
        {
            var development = TriangleDevelopment.Fit(Portfolio, valuer.WithGroupPattern(Portfolio, basis));
            var paths = development.Project();
            var shares = EarnedShares.Of(Portfolio, basis, development.Triangle).Shares;
            var isSame = result.Origins.Select((origin, i) => shares[i] < 1 || AreSame(origin.Ultimate, paths[i][^1])).All(same => same);
            return isSame ? new Ladder(development, paths) : null;
        }
        catch (RefusalException)
        {
            return null;
        }

        static bool AreSame(double ultimate, double ofLadder) => Math.Abs(ultimate - ofLadder) <= SameUltimate * Math.Abs(ofLadder);
    }

    /// <summary>The old ultimate, times the later diagonal over what the old pattern expected of it. Null if that was nothing.</summary>
    private double? OnOldPattern(ReserveFigures origin, Triangle later, double months)
    {
        var expected = ExpectedDiagonal(origin.OriginKey, months);
        var row = later.RowOf(origin.OriginKey);
        return expected > 0 && row >= 0 ? origin.Ultimate * (double)(later.Latest(row) ?? 0) / expected : null;
    }

    private double ExpectedDiagonal(Origin origin, double months)
    {
        var triangle = ladder!.Development.Triangle;
        var path = ladder.Paths[triangle.RowOf(origin)];
        if (triangle.Measure == Measure.Paid)
            return path[0] + Forecast.Within(origin, months);

        var lastStep = path.Length - 2;
        var steps = Math.Min((int)months / triangle.StepMonths, lastStep);
        var elapsed = months - steps * triangle.StepMonths;
        var share = steps == lastStep || elapsed == 0
            ? 0
            : Forecast.ShareOfPeriod(origin, triangle.Measure, steps * triangle.StepMonths, triangle.StepMonths, elapsed);
        return double.Lerp(path[steps], path[steps + 1], share);
    }

    private sealed record Ladder(TriangleDevelopment Development, double[][] Paths);
}
