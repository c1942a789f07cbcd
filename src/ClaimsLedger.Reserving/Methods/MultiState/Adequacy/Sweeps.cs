namespace ClaimsLedger.Reserving;

/// <summary>A month in which far more estimates were changed than is usual.</summary>
/// <param name="MarkedUp">
/// The share that were only marked up or down. Those bring no news of the claim, and stay as stale as they were.
/// </param>
/// <param name="MeanGap">The months for which the estimates had stood.</param>
/// <param name="Doubt">The error, in logarithms, of allowing for the drift that its reviews would have had anyway.</param>
internal readonly record struct Sweep(double MarkedUp, double MeanGap, double Doubt);

/// <summary>Finds sweeps. Reviews scatter and mark-ups do not, so the spread of a sweep's ratios says how much of it was each.</summary>
internal sealed class Sweeps
{
    private const int MonthsAround = 8;
    private const double LeastMultiple = 1.5;
    private const double LeastDeviations = 4;

    private readonly List<(int Month, Revisions Seen)> months;
    private readonly double usualSpread;
    private readonly double usualDrift;
    private readonly Sweep[] byMonth;

    /// <param name="tests">The revisions of each month.</param>
    public Sweeps(EstimateRatios[][] tests)
    {
        var seen = Array.ConvertAll(tests, Revisions.Of);
        months = [.. seen.Index().Where(month => month.Item.Count > 0)];
        usualSpread = Robust.Median(months.Select(month => month.Seen.Spread).Where(spread => spread > 0));
        usualDrift = Robust.Median(months.Select(month => month.Seen.Mean));
        byMonth = [.. seen.Select((month, i) => Assess(i, month))];
    }

    /// <summary>All nil for an ordinary month.</summary>
    public Sweep this[int month] => month >= 0 && month < byMonth.Length ? byMonth[month] : default;

    public Sweep Assess(int month, EstimateRatios[] tests) => Assess(month, Revisions.Of(tests));

    /// <summary>The median number of revisions in the nearest other months that have any.</summary>
    private double UsualAround(int month)
    {
        var place = months.FindLastIndex(other => other.Month < month) + 1;
        var nearby = months.Skip(place - MonthsAround).Take(2 * MonthsAround + 1).Where(other => other.Month != month);
        return Robust.Median(nearby.OrderBy(other => Math.Abs(other.Month - month)).Take(MonthsAround).Select(other => other.Seen.Count));
    }

    private Sweep Assess(int month, Revisions seen)
    {
        var usual = UsualAround(month);
        if (seen.Count <= LeastMultiple * usual || seen.Count <= usual + LeastDeviations * Math.Sqrt(usual + 1))
            return default;
        var extra = 1 - usual / seen.Count;
        var markedUp = usualSpread > 0 ? Math.Clamp(1 - seen.Spread / usualSpread, 0, extra) : 0;
        return new(markedUp, seen.MeanGap, Math.Abs(usualDrift) * (extra - markedUp) / 2);
    }

    /// <param name="Spread">The variance among revisions of one age and gap.</param>
    private readonly record struct Revisions(double Count, double Mean, double Spread, double MeanGap)
    {
        public static Revisions Of(EstimateRatios[] tests)
        {
            double cells = 0, count = 0, sum = 0, within = 0, gaps = 0;
            foreach (ref readonly var cell in tests.AsSpan())
            {
                if (cell.Test != EstimateTest.Revision)
                    continue;
                cells++;
                count += cell.Count;
                sum += cell.Sum;
                within += cell.Squares - cell.Sum * cell.Sum / cell.Count;
                gaps += cell.Count * cell.Gap;
            }

            return count == 0 ? default : new(count, sum / count, within / Math.Max(1, count - cells), gaps / count);
        }
    }
}
