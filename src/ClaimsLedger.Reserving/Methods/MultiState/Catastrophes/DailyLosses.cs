using ClaimsLedger.Claims;
using MathNet.Numerics;

namespace ClaimsLedger.Reserving;

/// <summary>The promptly reported claims by their day of loss, and the clusters among them that chance does not explain.</summary>
internal sealed class DailyLosses
{
    private const int WeeksAround = 13;
    private const double QuietestDay = 0.05;

    // A day may be part of an event if it has twice its usual claims, and chance does that once in a hundred days.
    private const double BusyRatio = 2;
    private const double BusyChance = 0.01;
    private const int LongestLull = 2;

    // An event has three times the usual claims, a quarter of a month's more, and odds that no book's days could reach.
    private const double EventRatio = 3;
    private const double EventDaysOfClaims = 7.5;
    private const double FewestClaims = 12;
    private const double EventChance = 1e-9;
    private const int LongestEvent = 31;

    // Where losses are dated to the month or the year, every date is a cluster.
    private const int FewestOtherDays = 20;

    private readonly DateOnly first;
    private readonly double[] counts;

    // The claims before each day. They are whole numbers, so their differences are exact.
    private readonly double[] before;

    public DailyLosses(DayCounts days)
    {
        (first, counts) = days;
        before = new double[counts.Length + 1];
        for (var day = 0; day < counts.Length; day++)
            before[day + 1] = before[day] + counts[day];
    }

    public IReadOnlyList<DaySpan> Clusters => field ??= [.. FindClusters()];

    /// <summary>The ordinary claims of a day at about that time: those of the median week, which no event moves.</summary>
    public double UsualOn(DateOnly date) => Usual(date.DayNumber - first.DayNumber);

    private static double ChanceOfAtLeast(double count, double mean) => SpecialFunctions.GammaLowerRegularized(count, mean);

    private static bool IsBusy(double count, double expected) =>
        count >= Math.Max(2, BusyRatio * expected) && ChanceOfAtLeast(count, expected) < BusyChance;

    private IEnumerable<DaySpan> FindClusters()
    {
        var busy = new List<DaySpan>();
        var usual = 0.0;
        for (var day = 0; day < counts.Length; day++)
        {
            usual = day % 7 == 0 ? Usual(day) : usual;
            if (IsBusy(counts[day], usual) && IsBusy(counts[day], Expected(day)))
                busy.Add(new(first.AddDays(day), first.AddDays(day)));
        }

        return DaySpan.Join(busy, LongestLull).Where(IsEvent);
    }

    private bool IsEvent(DaySpan span)
    {
        var start = span.First.DayNumber - first.DayNumber;
        var claims = ClaimsOf(start, span.Days);
        var expected = Enumerable.Range(start, span.Days).Sum(Expected);
        var otherDays = Around(start, 1, 365).Count(count => count > 0) - (span.Days - 1);
        return span.Days <= LongestEvent
            && otherDays >= FewestOtherDays
            && claims >= EventRatio * expected
            && claims - expected >= Math.Max(FewestClaims, EventDaysOfClaims * Usual(start))
            && ChanceOfAtLeast(claims, expected) < EventChance;
    }

    private double Usual(int day)
    {
        Span<double> weeks = stackalloc double[2 * WeeksAround];
        var seen = 0;
        for (var start = day - 7 * WeeksAround; start < day + 7 * WeeksAround; start += 7)
        {
            if (start >= 0 && start + 7 <= counts.Length)
                weeks[seen++] = ClaimsOf(start, 7);
        }

        return Math.Max(QuietestDay, Robust.SortForMedian(weeks[..seen]) / 7);
    }

    private double ClaimsOf(int start, int days) => before[start + days] - before[start];

    /// <summary>A loss of unknown date is often put on a Monday, the first of a month or New Year's Day, so those expect more.</summary>
    private double Expected(int day)
    {
        var date = first.AddDays(day);
        var sameWeekday = Robust.Median(Around(day, 7, 6));
        var sameDayOfMonth = Robust.Median(Others(6, months => SameDay(date, months)));
        var sameDate = Others(2, years => date.AddYears(years).DayNumber - first.DayNumber).ToList();
        return Math.Max(Math.Max(Usual(day), sameWeekday), Math.Max(sameDayOfMonth, sameDate.Count < 2 ? 0 : sameDate.Min()));
    }

    private int SameDay(DateOnly date, int months)
    {
        var month = YearMonth.Of(date);
        return (date == month.LastDay ? (month + months).LastDay : date.AddMonths(months)).DayNumber - first.DayNumber;
    }

    private IEnumerable<double> Around(int day, int stride, int reach) => Others(reach, step => day + stride * step);

    private IEnumerable<double> Others(int reach, Func<int, int> dayAt) => Enumerable.Range(-reach, 2 * reach + 1)
        .Where(step => step != 0)
        .Select(dayAt)
        .Where(day => day >= 0 && day < counts.Length)
        .Select(day => counts[day]);
}
