using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>Periods counted back from the valuation date, so that the newest is as long as the rest, even in mid-month.</summary>
internal sealed class PeriodsBack(DateOnly asOf, Grain grain)
{
    private const int SeasonMonths = 3;

    // With fewer, no claim has been followed far enough to say how the young ones will develop.
    private const int FewestPeriods = 6;

    private readonly YearMonth valuation = YearMonth.Of(asOf);

    public Grain Grain => grain;

    public int Months => (int)grain;

    /// <summary>The quarters of a period. Where in its period a loss falls decides how soon it can be reported.</summary>
    public int Seasons => Math.Max(1, Months / SeasonMonths);

    /// <summary>The development grain, if one is given. Otherwise the longest, up to the grain, that gives enough periods.</summary>
    public static PeriodsBack For(Portfolio portfolio, Basis basis)
    {
        var longest = TriangleShape.From(basis).DevelopmentGrain;
        if (basis.Has(CommonAssumptions.DevelopmentGrain))
            return new(portfolio.AsOf, longest);
        var months = YearMonth.Of(portfolio.AsOf) - YearMonth.Of(portfolio.Claims.Min(claim => claim.ReportDate)) + 1;
        var enough = Enum.GetValues<Grain>().Where(grain => grain <= longest && months > (FewestPeriods - 1) * (int)grain);
        return new(portfolio.AsOf, enough.DefaultIfEmpty(Grain.Month).Max());
    }

    /// <summary>The period that ends with the valuation date is 0, and the one before it 1.</summary>
    public int PeriodsAgo(DateOnly date) => MonthsAgo(date) / Months;

    /// <summary>The last quarter of a period is 0.</summary>
    public int Season(DateOnly date) => MonthsAgo(date) % Months / SeasonMonths;

    /// <summary>The calendar month at <paramref name="share"/> of the way back through a season.</summary>
    public YearMonth MonthWithin(int periodsAgo, int season, double share)
    {
        var restOfMonth = YearMonth.ShareLeftAfter(asOf);
        return valuation - (int)(restOfMonth + periodsAgo * Months + (season + share) * Months / Seasons);
    }

    private int MonthsAgo(DateOnly date) => valuation - YearMonth.Of(date) - (date.Day > asOf.Day && asOf != valuation.LastDay ? 1 : 0);
}
