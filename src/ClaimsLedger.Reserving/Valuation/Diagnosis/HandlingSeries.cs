using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>How the open claims of each month end went on: which closed, which became large, and which lay still.</summary>
internal sealed class HandlingSeries
{
    public const int DormantMonths = 12;

    private const double LargeShare = 0.01;
    private const int OldestAge = 60;

    private readonly YearMonth first;
    private readonly Recency recency;
    private readonly double inflation;

    // By month, and then by age.
    private readonly double[][] open;
    private readonly double[][] closed;
    private readonly double[][] fellDormant;

    public HandlingSeries(IReadOnlyList<ClaimHistory> claims, YearMonth first, Recency recency, double inflation)
    {
        (this.first, this.recency, this.inflation) = (first, recency, inflation);
        var months = recency.Last - first + 1;
        double[][] Table() => [.. Enumerable.Range(0, months).Select(_ => new double[OldestAge + 1])];
        (open, closed, fellDormant) = (Table(), Table(), Table());
        (Large, Dormant) = (new int[months], new int[months]);

        double[] sizes = [.. claims.Select(claim => claim.States.Max(InTodaysMoney)).Order()];
        LargeFrom = sizes.Length == 0 ? 0 : sizes[(int)(sizes.Length * (1 - LargeShare))];
        foreach (var claim in claims)
            Follow(claim);
    }

    /// <summary>The incurred amount of a large claim, in today's money.</summary>
    public double LargeFrom { get; }

    public int[] Large { get; }

    public int[] Dormant { get; }

    /// <summary>The closures of each month, and those that the rates of all months by age would give.</summary>
    public List<(YearMonth Month, double Actual, double Expected)> Closures => field ??= AgainstUsualRates(closed);

    public List<(YearMonth Month, double Actual, double Expected)> NewlyDormant => AgainstUsualRates(fellDormant);

    public List<(YearMonth Month, double Actual, double Expected)> NewlyLarge
    {
        get
        {
            var rate = Seen().Sum(month => Large[month]) / Math.Max(1, Seen().Sum(month => open[month].Sum()));
            return ByExtract(month => (Large[month], rate * open[month].Sum()));
        }
    }

    public static bool IsDormant(ClaimHistory claim, YearMonth month) =>
        claim.Latest.Status == ClaimStatus.Open && month - YearMonth.Of(claim.Latest.Date) >= DormantMonths;

    /// <summary>The month in which a claim first became large, if it has.</summary>
    public YearMonth? BecameLarge(ClaimHistory claim) => claim.States
        .Where(state => LargeFrom > 0 && InTodaysMoney(state) >= LargeFrom)
        .Select(state => (YearMonth?)YearMonth.Of(state.Date))
        .FirstOrDefault();

    private double InTodaysMoney(ClaimState state) =>
        ClaimPath.ToDouble(state.Incurred) * Math.Pow(1 + inflation, (recency.Last - YearMonth.Of(state.Date)) / 12.0);

    private void Follow(ClaimHistory claim)
    {
        if (BecameLarge(claim) is { } large && large <= recency.Last)
            Large[large - first]++;

        var reported = YearMonth.Of(claim.ReportDate);
        var (next, wasOpen) = (0, true);
        for (var month = reported; month <= recency.Last && (wasOpen || next < claim.States.Length); month++)
        {
            var end = month.LastDay;
            while (next < claim.States.Length && claim.States[next].Date <= end)
                next++;
            var state = claim.States[next - 1];
            var (row, age, isOpen) = (month - first, Math.Min(month - reported, OldestAge), state.Status == ClaimStatus.Open);
            var still = month - YearMonth.Of(state.Date);
            open[row][age] += wasOpen ? 1 : 0;
            closed[row][age] += wasOpen && !isOpen ? 1 : 0;
            fellDormant[row][age] += isOpen && still == DormantMonths ? 1 : 0;
            Dormant[row] += isOpen && still >= DormantMonths ? 1 : 0;
            wasOpen = isOpen;
        }
    }

    private IEnumerable<int> Seen() => Enumerable.Range(0, open.Length).Where(month => recency.Shows(first + month));

    private List<(YearMonth, double, double)> AgainstUsualRates(double[][] events)
    {
        int[] seen = [.. Seen()];
        double[] rates =
        [
            .. Enumerable.Range(0, OldestAge + 1)
                .Select(age => seen.Sum(month => events[month][age]) / Math.Max(1, seen.Sum(month => open[month][age]))),
        ];
        return ByExtract(month => (events[month].Sum(), open[month].Zip(rates, (claims, rate) => claims * rate).Sum()));
    }

    private List<(YearMonth, double, double)> ByExtract(Func<int, (double Actual, double Expected)> countsOf) =>
    [
        .. Seen().GroupBy(month => recency.Extracts?.Showing(first + month) ?? first + month, countsOf)
            .Select(shown => (shown.Key, shown.Sum(counts => counts.Actual), Expected: shown.Sum(counts => counts.Expected)))
            .Where(shown => shown.Expected > 0),
    ];
}
