using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>
/// The level of a segment's case estimates by calendar month, against what claims then cost: Berquist and Sherman's
/// adjustment, with the level measured claim by claim. It reads whole months only.
/// </summary>
internal sealed class CaseAdequacy
{
    private const int MostMonths = 120;
    private const int FewestMonths = 12;

    // Without settlements nothing anchors the level, and a rise could as well be inflation.
    private const int FewestSettlements = 50;

    // Before any evidence, a year's drift that is too small to be found is of about this size.
    private const double UnseenDrift = 0.04;

    // Revisions that come with payments are used only where they are this share of all, as in extracts.
    private const double MostlyWithPayments = 0.75;

    private readonly bool usesPayments;
    private readonly AdequacyRegression? regression;
    private readonly double[] coefficients = [];
    private readonly double dispersion = 1;
    private readonly double usualLevel;
    private readonly CatastropheMonths apart;

    public CaseAdequacy(StateSums sums, Recency recency, CatastropheMonths apart)
    {
        var last = recency.Last;
        (this.apart, Last) = (apart, last);
        var first = sums.FirstMonth is { } start && start > last - MostMonths ? start : last - (MostMonths - 1);
        if (recency.History is { } history && first <= history.Month)
            first = history.Month + 1;

        var read = Enumerable.Range(0, Math.Max(0, last - first + 1)).Select(i => sums.Estimates(first + i).Ratios)
            .SkipWhile(tests => tests.Count == 0)
            .ToList();
        first = last + 1 - read.Count;
        double CountOf(EstimateTest test) => read.Sum(tests => tests.Where(ratios => ratios.Test == test).Sum(ratios => ratios.Count));
        var withPayments = CountOf(EstimateTest.RevisionWithPayment);
        usesPayments = withPayments > MostlyWithPayments * (withPayments + CountOf(EstimateTest.Revision));

        // The estimates that stand before the first test may be opening balances, whose true age is not known.
        EstimateRatios[][] months = [.. read.Select((tests, i) => Usable(first + i, tests.Where(ratios => ratios.Gap <= i)))];
        var settlements = months.Sum(tests => tests.Where(ratios => ratios.Test == EstimateTest.Settlement).Sum(ratios => ratios.Count));
        if (months.Length < FewestMonths || settlements < FewestSettlements)
            return;

        regression = new AdequacyRegression(first, months);
        var flat = regression.Coefficients(new double[months.Length]);
        dispersion = ((EstimateTest[])[EstimateTest.Revision, EstimateTest.Settlement]).Max(test => Robust.Dispersion(
            [.. months.Select((tests, i) => Residual(first + i, tests, test, flat)).OfType<(double, double)>()]));

        var search = new ChangeSearch(regression, dispersion);
        Changes = search.Changes;
        double[] levels = [.. months.Select((_, i) => LevelIn(first + i))];
        coefficients = Changes.Count == 0 ? flat : regression.Coefficients(levels);
        usualLevel = Robust.Median(levels);
        StandardError = ErrorOf(search, last);
    }

    public YearMonth Last { get; }

    /// <summary>In date order.</summary>
    public IReadOnlyList<AdequacyChange> Changes { get; } = [];

    /// <summary>Of today's level against that of the experience, in logarithms.</summary>
    public double StandardError { get; } = UnseenDrift;

    /// <summary>There were enough settlements of estimated claims to measure the level.</summary>
    public bool IsMeasured => regression is not null;

    /// <summary>The level of the estimates that were set in a month, in logarithms, against that of the median month.</summary>
    public double LevelIn(YearMonth month) => Changes.Sum(change => change.By(month)) - usualLevel;

    /// <summary>How far a month's settlements stood from the fitted level, in logarithms. Null if it had none.</summary>
    public double? SettlementResidual(StateSums sums, YearMonth month) =>
        month >= regression?.First ? Residual(month, TestsOf(sums, month), EstimateTest.Settlement, coefficients)?.Mean : null;

    /// <summary>A step in the unfinished month, which only its revisions can show as yet.</summary>
    /// <param name="now">The sums as they stand on the valuation date.</param>
    public AdequacyChange? StepSince(StateSums now)
    {
        var month = Last + 1;
        if (Residual(month, TestsOf(now, month), EstimateTest.Revision, coefficients) is not { } residual)
            return null;
        var variance = dispersion * residual.Variance;
        var isBeyondChance = residual.Mean * residual.Mean > ChangeSearch.Significant * variance;
        return isBeyondChance && Math.Abs(residual.Mean) >= ChangeSearch.LeastChange
            ? new(month, month, residual.Mean, Math.Sqrt(variance))
            : null;
    }

    private static double ErrorOf(ChangeSearch search, YearMonth last)
    {
        var unseenVariance = 1 / (Math.Max(0, search.Doubt.Information) + 1 / (UnseenDrift * UnseenDrift));
        var unseen = search.Doubt.Score * unseenVariance;

        // An old change is in the experience as much as in today's estimates, so its error falls out.
        var found = search.Changes.Sum(change => Math.Pow(change.StandardError * double.Exp2((change.Last - last) / 24.0), 2));
        return Math.Sqrt(unseen * unseen + unseenVariance + found);
    }

    private (double Mean, double Variance)? Residual(YearMonth month, EstimateRatios[] tests, EstimateTest test, double[] fitted) =>
        regression?.Residual(month, Array.FindAll(tests, ratios => ratios.Test == test), fitted);

    private EstimateRatios[] TestsOf(StateSums sums, YearMonth month) => Usable(month, sums.Estimates(month).Ratios);

    private EstimateRatios[] Usable(YearMonth month, IEnumerable<EstimateRatios> tests) =>
    [
        .. tests.Where(ratios => ratios.Age >= EstimateTrail.ExactAges || !apart.HasReportMonth(month - ratios.Age))
            .Where(ratios => usesPayments || ratios.Test != EstimateTest.RevisionWithPayment)
            .Select(ratios => ratios.Test == EstimateTest.RevisionWithPayment ? ratios with { Test = EstimateTest.Revision } : ratios),
    ];
}
