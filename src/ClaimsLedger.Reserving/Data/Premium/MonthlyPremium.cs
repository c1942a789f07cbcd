using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>One segment's premium by month. Of the periods that hold a month, the last stands.</summary>
internal sealed class MonthlyPremium
{
    private readonly Dictionary<YearMonth, PeriodPremium> byMonth = [];

    public MonthlyPremium(IEnumerable<PeriodPremium> periods)
    {
        foreach (var period in periods)
        {
            for (var month = period.From; month <= period.To; month++)
                byMonth[month] = period;
        }
    }

    public YearMonth? First => byMonth.Keys.Min(month => (YearMonth?)month);

    public PeriodPremium? At(YearMonth month) => byMonth.GetValueOrDefault(month);

    public bool Has(YearMonth month) => byMonth.ContainsKey(month);

    /// <summary>Whether some month of a period is among those that it still stands for.</summary>
    public bool Uses(PeriodPremium period) =>
        new OriginPeriod(period.From, period.To).Months().Any(month => ReferenceEquals(At(month), period));

    /// <summary>A period that is taken whole counts exactly, and a part of one by its months.</summary>
    public decimal Sum(IEnumerable<YearMonth> months) => PartsOf(months).Sum(part => part.Key.Amount * part.Value / part.Key.Months);

    public bool SplitsAPeriod(IEnumerable<YearMonth> months) => PartsOf(months).Any(part => part.Value < part.Key.Months);

    private IEnumerable<KeyValuePair<PeriodPremium, int>> PartsOf(IEnumerable<YearMonth> months) =>
        months.Where(Has).CountBy(month => byMonth[month]);
}
