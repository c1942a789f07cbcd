using System.Buffers;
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
            .SkipWhile(tests => tests.Length == 0)
            .ToList();
        first = last + 1 - read.Count;
        var withPayments = CountOf(read, EstimateTest.RevisionWithPayment);
        usesPayments = withPayments > MostlyWithPayments * (withPayments + CountOf(read, EstimateTest.Revision));

        // The estimates that stand before the first test may be opening balances, whose true age is not known.
        MonthTests[] months = [.. read.Select((tests, i) => Usable(first + i, tests, longestGap: i))];
        var settlements = CountOf(months.Select(tests => tests.Settlements), EstimateTest.Settlement);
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

    private static double CountOf(IEnumerable<EstimateRatios[]> months, EstimateTest test)
    {
        var count = 0.0;
        foreach (var tests in months)
        {
            foreach (ref readonly var ratios in tests.AsSpan())
                count += ratios.Test == test ? ratios.Count : 0;
        }

        return count;
    }

    private static double ErrorOf(ChangeSearch search, YearMonth last)
    {
        var unseenVariance = 1 / (Math.Max(0, search.Doubt.Information) + 1 / (UnseenDrift * UnseenDrift));
        var unseen = search.Doubt.Score * unseenVariance;

        // An old change is in the experience as much as in today's estimates, so its error falls out.
        var found = search.Changes.Sum(change => Math.Pow(change.StandardError * double.Exp2((change.Last - last) / 24.0), 2));
        return Math.Sqrt(unseen * unseen + unseenVariance + found);
    }

    private (double Mean, double Variance)? Residual(YearMonth month, MonthTests tests, EstimateTest test, double[] fitted) =>
        regression?.Residual(month, test == EstimateTest.Settlement ? tests.Settlements : tests.Revisions, fitted);

    private MonthTests TestsOf(StateSums sums, YearMonth month) => Usable(month, sums.Estimates(month).Ratios, longestGap: int.MaxValue);

    private MonthTests Usable(YearMonth month, EstimateRatios[] tests, int longestGap)
    {
        // A month has at most a few thousand classes, and a fit reads ten years of months.
        var buffer = ArrayPool<EstimateRatios>.Shared.Rent(2 * tests.Length);
        var (revisions, settlements) = (0, tests.Length);
        foreach (ref readonly var ratios in tests.AsSpan())
        {
            var isApart = ratios.Age < EstimateTrail.ExactAges && apart.HasReportMonth(month - ratios.Age);
            if (isApart || ratios.Gap > longestGap)
                continue;
            if (ratios.Test == EstimateTest.Settlement)
                buffer[settlements++] = ratios;
            else if (ratios.Test == EstimateTest.Revision || usesPayments)
                buffer[revisions++] = ratios with { Test = EstimateTest.Revision };
        }

        var usable = new MonthTests(buffer[..revisions], buffer[tests.Length..settlements]);
        ArrayPool<EstimateRatios>.Shared.Return(buffer);
        return usable;
    }
}
