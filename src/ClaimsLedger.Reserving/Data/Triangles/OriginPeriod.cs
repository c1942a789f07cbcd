using System.Globalization;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>The months of an origin.</summary>
internal readonly record struct OriginPeriod(YearMonth First, YearMonth Last)
{
    /// <summary>The period that has this label in <paramref name="calendar"/>, if one does.</summary>
    public static OriginPeriod? Labelled(string label, PeriodCalendar calendar)
    {
        var startsWithYear =
            int.TryParse(label.AsSpan(0, Math.Min(4, label.Length)), NumberStyles.None, CultureInfo.InvariantCulture, out var year);
        if (!startsWithYear || year < EventLimits.EarliestDate.Year - 1 || year > EventLimits.LatestDate.Year)
            return null;

        // A financial year starts in the year that its label starts with, and ends in the next.
        foreach (var start in calendar.Starts(new YearMonth(year, 1), new YearMonth(year + 1, 12)))
        {
            if (calendar.Label(start) == label)
                return new(start, start + (calendar.Months - 1));
        }

        return null;
    }

    /// <summary>The period of any grain that has this label, in calendar years or in years that end with a month.</summary>
    public static OriginPeriod? Labelled(string label, int yearEnd) =>
        Enum.GetValues<Grain>().Reverse()
            .Select(grain => Labelled(label, new PeriodCalendar(grain, label.Contains('/') ? yearEnd : 12)))
            .FirstOrDefault(period => period is not null);

    public IEnumerable<YearMonth> Months()
    {
        for (var month = First; month <= Last; month++)
            yield return month;
    }
}
