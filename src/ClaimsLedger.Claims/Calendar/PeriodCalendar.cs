using System.Globalization;

namespace ClaimsLedger.Claims;

/// <summary>Cuts time into periods of one grain, in financial years that end with the month <see cref="YearEnd"/>.</summary>
public readonly record struct PeriodCalendar
{
    public PeriodCalendar(Grain grain, int yearEnd = 12)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(yearEnd, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(yearEnd, 12);
        Grain = grain;
        YearEnd = yearEnd;
    }

    public Grain Grain { get; }

    public int YearEnd { get; }

    public int Months => (int)Grain;

    /// <summary>The first month of the period that holds <paramref name="month"/>.</summary>
    public YearMonth StartOf(YearMonth month) => month - MonthsIntoYear(month) % Months;

    /// <summary>The first month of each period, from the one that holds one month to the one that holds another.</summary>
    public IEnumerable<YearMonth> Starts(YearMonth first, YearMonth last)
    {
        for (var start = StartOf(first); start <= last; start += Months)
            yield return start;
    }

    /// <summary>
    /// <c>2019</c>, <c>2019-H1</c>, <c>2019-Q1</c> or <c>2019-01</c>. A year that ends before December is <c>2018/2019</c>.
    /// </summary>
    public string Label(YearMonth month)
    {
        var invariant = CultureInfo.InvariantCulture;
        var firstYear = (month - MonthsIntoYear(month)).Year;
        var year = YearEnd == 12 ? firstYear.ToString(invariant) : string.Create(invariant, $"{firstYear}/{firstYear + 1}");
        var part = MonthsIntoYear(month) / Months + 1;
        return Grain switch
        {
            Grain.Year => year,
            Grain.Half => string.Create(invariant, $"{year}-H{part}"),
            Grain.Quarter => string.Create(invariant, $"{year}-Q{part}"),
            _ => month.ToString(),
        };
    }

    private int MonthsIntoYear(YearMonth month) => (month.Index + 12 - YearEnd) % 12;
}
