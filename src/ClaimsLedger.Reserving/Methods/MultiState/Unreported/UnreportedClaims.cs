using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>The claims of an origin month that are expected to be reported after the valuation date.</summary>
/// <param name="FirstDelay">The delay of a claim that is reported in the valuation month.</param>
/// <param name="ByMonthsAhead">From the rest of the valuation month on.</param>
/// <param name="RelativeError">The standard error of the origin's level, over that level.</param>
internal sealed record UnreportedOrigin(YearMonth Origin, int FirstDelay, double[] ByMonthsAhead, double RelativeError)
{
    /// <summary>The average cost of a catastrophe's claims. Null for ordinary ones, which cost what others of their delay have.</summary>
    public double? OwnCost { get; init; }
}

/// <summary>The claims that have occurred by the valuation date and are not yet reported.</summary>
internal sealed class UnreportedClaims
{
    /// <summary>With fewer, one late report would set the whole pattern.</summary>
    public const int FewestClaims = 10;

    private readonly ReportCounts counts;
    private readonly ClaimLevels? levels;

    public UnreportedClaims(StateSums sums, Recency recency, CatastropheMonths? apart = null)
    {
        counts = ReportCounts.Of(sums, recency.Last, recency.History);
        counts = apart is { IsEmpty: false } ? counts.Without(apart) : counts;
        if (Reported < FewestClaims)
            return;
        Pattern = new ReportingPattern(counts, recency);
        levels = new ClaimLevels(counts, Pattern, recency);
    }

    /// <summary>The claims reported in whole months, on which the pattern rests.</summary>
    public double Reported => counts.Total;

    /// <summary>The first month of loss whose reports could all be seen.</summary>
    public YearMonth FirstOrigin => counts.First;

    /// <summary>The claims that occurred before reporting began, on which it does not.</summary>
    public double TakenOn => counts.TakenOn;

    /// <summary>Null if there are too few claims to fit it.</summary>
    public ReportingPattern? Pattern { get; }

    /// <summary>
    /// Each origin up to <paramref name="time"/> that has reports to come. One newer than the fit takes the newest level.
    /// </summary>
    public IEnumerable<UnreportedOrigin> At(ValuationTime time)
    {
        for (var origin = counts.First; origin <= time.Month && Pattern is not null && levels is not null; origin++)
        {
            var row = Math.Min(origin - counts.First, levels.Means.Length - 1);
            var (level, firstDelay) = (levels.Means[row], time.Month - origin);
            if (firstDelay >= Pattern.Delays || level <= 0)
                continue;
            var expected = new double[Pattern.Delays - firstDelay];
            for (var ahead = 0; ahead < expected.Length; ahead++)
                expected[ahead] = level * Pattern.Share(origin, firstDelay + ahead) * StillToCome(firstDelay, ahead, time.RestOfMonth);
            yield return new UnreportedOrigin(origin, firstDelay, expected, levels.StandardErrors[row] / level);
        }
    }

    // The share of a month's reports whose loss is before the valuation date, and whose report is after it.
    private static double StillToCome(int firstDelay, int monthsAhead, double rest) => (firstDelay, monthsAhead) switch
    {
        (0, 0) => 2 * rest * (1 - rest),
        (0, _) => 1 - rest,
        (_, 0) => rest,
        _ => 1,
    };
}
