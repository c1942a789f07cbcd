using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>How claims came in, month by month: how many, how late and how large.</summary>
internal sealed class ArrivalSeries
{
    // Longer delays are counted as this long, so that a few stragglers do not decide a month.
    private const int LongestDelay = 12;

    // The standard deviation of the logarithm of a size is taken as at least this, as where all open at one estimate.
    private const double LeastSpread = 0.3;

    private readonly YearMonth first;
    private readonly double[][] counts;
    private readonly double[] shares;
    private readonly double[] levels;

    /// <param name="first">Claims that occurred before it are left out of the numbers, which would be incomplete.</param>
    public ArrivalSeries(IReadOnlyList<ClaimHistory> claims, YearMonth first, MultiStateModel model)
    {
        var last = model.LastWholeMonth;
        this.first = first;
        var reported = claims.Where(claim => claim.ReportDate <= last.LastDay).ToList();
        counts = [.. Enumerable.Range(0, Math.Max(0, last - first + 1)).Select(origin => new double[last - first - origin + 1])];
        foreach (var claim in reported.Where(claim => claim.LossDate >= first.FirstDay && claim.LossDate <= claim.ReportDate))
            counts[YearMonth.Of(claim.LossDate) - first][YearMonth.Of(claim.ReportDate) - YearMonth.Of(claim.LossDate)]++;
        var seen = SeenByDelay();
        shares = [.. seen.Select((share, delay) => share - (delay > 0 ? seen[delay - 1] : 0))];
        levels = [.. counts.Select(row => seen[row.Length - 1] > 0 ? row.Sum() / seen[row.Length - 1] : 0)];

        // A month of which next to nothing could have been seen says nothing.
        Frequency =
        [
            .. counts.Select((row, origin) => (Month: first + origin, Claims: row.Sum() + 0.5, Seen: seen[row.Length - 1]))
                .Where(month => month.Seen > 0.01)
                .Select(month => new Reading(
                    month.Month, Math.Log(month.Claims / month.Seen * 30.4 / month.Month.LastDay.Day), 1 / month.Claims)),
        ];
        DelayDays = reported.GroupBy(claim => YearMonth.Of(claim.ReportDate))
            .ToDictionary(month => month.Key, month => month.Average(claim => claim.ReportDate.DayNumber - claim.LossDate.DayNumber));
        (Severity, IsOfEstimates) = SeverityOf(reported, model);
    }

    /// <summary>The logarithm of each month's claims, in a month of average length.</summary>
    public IReadOnlyList<Reading> Frequency { get; }

    public IReadOnlyDictionary<YearMonth, double> DelayDays { get; }

    /// <summary>The mean logarithm of a claim's size.</summary>
    public IReadOnlyList<Reading> Severity { get; }

    /// <summary>The <see cref="Severity"/> is of first estimates, and not of settled costs.</summary>
    public bool IsOfEstimates { get; }

    public double? ClaimsOf(YearMonth month) => month >= first ? levels[month - first] : null;

    /// <summary>
    /// The square root of each month's mean delay over that which its volumes of earlier losses would give. So the short delays of a
    /// new book, and the long ones of a book in run-off, are no change.
    /// </summary>
    public IEnumerable<Reading> Delays()
    {
        for (var month = 0; month < counts.Length; month++)
        {
            var cells = Enumerable.Range(0, month + 1)
                .Select(delay => (
                    Months: Math.Min(delay, LongestDelay) + 0.5,
                    Actual: counts[month - delay][delay],
                    Expected: levels[month - delay] * shares[delay]))
                .ToList();
            var (actual, expected) = (cells.Sum(cell => cell.Actual), cells.Sum(cell => cell.Expected));
            if (actual == 0 || expected <= 0)
                continue;
            var mean = cells.Sum(cell => cell.Months * cell.Expected) / expected;
            var variance = cells.Sum(cell => Math.Pow(cell.Months / mean - 1, 2) * cell.Expected) / expected;
            if (variance > 1e-9)
            {
                yield return new(
                    first + month, Math.Sqrt(cells.Sum(cell => cell.Months * cell.Actual) / actual / mean), variance / actual / 4);
            }
        }
    }

    private static (List<Reading>, bool) SeverityOf(List<ClaimHistory> claims, MultiStateModel model)
    {
        var estimates = claims.SelectMany(claim => claim.States.Where(state => state.Outstanding > 0).Take(1)).ToList();
        var areCommon = 2 * estimates.Count > claims.Count;
        var states = areCommon ? estimates : claims.Select(claim => claim.Latest).Where(state => state.Status == ClaimStatus.Settled);
        var logs = states.Where(state => state.Incurred > 0 && state.Date <= model.LastWholeMonth.LastDay)
            .Select(state => (Month: YearMonth.Of(state.Date), Size: ClaimPath.ToDouble(state.Incurred)))
            .Where(size => model.Fitted.Recency.Shows(size.Month))
            .Select(size => (size.Month, Log: Math.Log(size.Size * (areCommon ? model.Levels.Deflator(size.Month, size.Month) : 1))))
            .ToList();
        var centre = logs.Count == 0 ? 0 : logs.Average(size => size.Log);
        var variance = Math.Max(LeastSpread * LeastSpread, logs.Sum(size => Math.Pow(size.Log - centre, 2)) / Math.Max(1, logs.Count));
        var months = logs.GroupBy(size => size.Month, size => size.Log).OrderBy(month => month.Key);
        return ([.. months.Select(month => new Reading(month.Key, month.Average(), variance / month.Count()))], areCommon);
    }

    /// <summary>The share of claims that is reported by each delay, by the chain ladder on counts.</summary>
    private double[] SeenByDelay()
    {
        var (before, at) = (new double[counts.Length], new double[counts.Length]);
        foreach (var row in counts)
        {
            var soFar = 0.0;
            for (var delay = 0; delay < row.Length; delay++)
            {
                before[delay] += soFar;
                soFar += row[delay];
                at[delay] += soFar;
            }
        }

        var seen = new double[counts.Length];
        for (var (delay, share) = (counts.Length - 1, 1.0); delay >= 0; delay--)
        {
            seen[delay] = share;
            share *= at[delay] > 0 ? before[delay] / at[delay] : 1;
        }

        return seen;
    }
}
