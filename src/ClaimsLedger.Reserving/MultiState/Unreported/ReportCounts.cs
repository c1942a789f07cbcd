using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>The claims reported by the end of <paramref name="Last"/>, by origin month and delay.</summary>
/// <param name="ByOrigin">A row for each origin from <paramref name="First"/>. It ends at the longest delay, or where it is cut off.</param>
internal sealed record ReportCounts(YearMonth First, YearMonth Last, double[][] ByOrigin)
{
    public int Delays => ByOrigin.Length > 0 ? ByOrigin[0].Length : 0;

    public double Total { get; } = ByOrigin.Sum(row => row.Sum());

    public static ReportCounts Of(StateSums sums, YearMonth last)
    {
        var reports = new List<(YearMonth Origin, int Delay, double Count)>();
        foreach (var (month, moves) in sums.Steps(last))
        {
            foreach (ref readonly var move in moves.All.AsSpan())
            {
                if (move.IsReport)
                    reports.Add((month - move.Age, move.Age, move.Sums[Power.Count]));
            }
        }

        if (reports.Count == 0)
            return new(last + 1, last, []);
        var (first, longest) = (reports.Min(report => report.Origin), reports.Max(report => report.Delay));
        double[][] rows = [.. Enumerable.Range(0, last - first + 1).Select(i => new double[Math.Min(longest, last - first - i) + 1])];
        foreach (var (origin, delay, count) in reports)
            rows[origin - first][delay] += count;
        return new(first, last, rows);
    }
}
