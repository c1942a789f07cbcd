using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>The claims reported by the end of <paramref name="Last"/>, by origin month and delay.</summary>
/// <param name="ByOrigin">
/// A row for each origin from <paramref name="First"/>. It ends at the longest delay, or where it is cut off.
/// </param>
/// <param name="TakenOn">The claims that occurred before reporting began, which are left out.</param>
internal sealed record ReportCounts(YearMonth First, YearMonth Last, double[][] ByOrigin, double TakenOn)
{
    // Reporting has begun once this share of the claims is in. A new book gets there within these months of its first loss.
    private const double StrayShare = 0.01;
    private const int LongestRunIn = 24;

    public int Delays { get; } = ByOrigin.Max(row => (int?)row.Length) ?? 0;

    public double Total { get; } = ByOrigin.Sum(row => row.Sum());

    public static ReportCounts Of(StateSums sums, YearMonth last, HistoryStart? history)
    {
        var reports = new List<(YearMonth Origin, int Delay, double Count)>();
        foreach (var (month, moves) in sums.Steps(last))
        {
            foreach (var place in moves.Unestimated)
            {
                ref readonly var move = ref moves.All[place];
                if (move.IsReport)
                    reports.Add((month - move.Age, move.Age, move.Sums[Power.Count]));
            }
        }

        if (reports.Count == 0)
            return new(last + 1, last, [], 0);
        var start = history is { LacksClosedClaims: true } ? history.Month + 1 : StartOfReporting(reports);
        var takenOn = reports.Where(report => report.Origin < start).Sum(report => report.Count);
        reports.RemoveAll(report => report.Origin < start);
        if (reports.Count == 0)
            return new(last + 1, last, [], takenOn);

        var (first, longest) = (reports.Min(report => report.Origin), reports.Max(report => report.Delay));
        double[][] rows = [.. Enumerable.Range(0, last - first + 1).Select(i => new double[Math.Min(longest, last - first - i) + 1])];
        foreach (var (origin, delay, count) in reports)
            rows[origin - first][delay] += count;
        return new(first, last, rows, takenOn);
    }

    /// <summary>The counts with nothing seen of a catastrophe's months of loss, which so take their level from those before.</summary>
    public ReportCounts Without(CatastropheMonths apart) =>
        new(First, Last, [.. ByOrigin.Select((row, i) => apart.HasLossMonth(First + i) ? [] : row)], TakenOn);

    /// <summary>
    /// The first origin whose reports could all be seen. Where losses go back well before the reports begin, an older book
    /// was taken on and its claims bear the date of that, which is no reporting delay.
    /// </summary>
    private static YearMonth StartOfReporting(List<(YearMonth Origin, int Delay, double Count)> inOrderOfReport)
    {
        var strays = StrayShare * inOrderOfReport.Sum(report => report.Count);
        var first = 0;
        for (; inOrderOfReport[first].Count <= strays; first++)
            strays -= inOrderOfReport[first].Count;
        var (origin, delay, _) = inOrderOfReport[first];
        var firstLoss = inOrderOfReport.Min(report => report.Origin);
        return origin + delay - firstLoss > LongestRunIn ? origin + delay : firstLoss;
    }
}
