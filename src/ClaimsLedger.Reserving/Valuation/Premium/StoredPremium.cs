using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>Sums one segment's stored premium into origin periods, and keeps what it had to assume.</summary>
internal sealed class StoredPremium
{
    private readonly MonthlyPremium monthly;
    private readonly YearMonth start;
    private readonly bool hasClaims;
    private readonly DateOnly asOf;

    /// <param name="periods">In the book's currency or in none, oldest import first.</param>
    /// <param name="firstLoss">The first origin month that has a claim.</param>
    public StoredPremium(IEnumerable<PeriodPremium> periods, string? currency, YearMonth? firstLoss, DateOnly asOf)
    {
        (hasClaims, this.asOf) = (firstLoss is not null, asOf);
        var inCurrency = periods.Where(period => period.Currency == currency).ToList();
        monthly = new(inCurrency.Count > 0 ? inCurrency : periods);
        if (inCurrency.Count == 0)
            Assumed.Add($"The premium names no currency, and is taken to be in {currency}.");

        // Before both its first premium and its first loss, the segment was not yet written.
        start = firstLoss < monthly.First ? firstLoss.Value : monthly.First!.Value;
    }

    public List<string> Assumed { get; } = [];

    /// <summary>
    /// Null if a month of it has none. The newest origin may lack its last months, which then run at the rate of the rest.
    /// </summary>
    public OriginPremium? Of(OriginPeriod origin)
    {
        var valuation = YearMonth.Of(asOf);
        var months = origin.Months().Where(month => month >= start).ToList();
        var known = months.Where(monthly.Has).ToList();
        var lacking = hasClaims ? months.Except(known).ToList() : [];
        var lacksOnlyItsEnd = origin.Last >= valuation && known.Count > 0 && lacking.TrueForAll(month => month > known[^1]);
        if (lacking.Count > 0 && !lacksOnlyItsEnd)
            return null;

        var stored = monthly.Sum(known);
        if (monthly.SplitsAPeriod(known))
            Assumed.Add("Where a period of premium falls in more than one origin, it is spread evenly over its months.");
        if (lacking.Count > 0)
        {
            Assumed.Add(
                $"Premium is stored up to {known[^1]}. Each later month of that origin is taken at the average of its earlier ones.");
        }

        decimal PremiumOf(IEnumerable<YearMonth> span) =>
            monthly.Sum(span) + (lacking.Count == 0 ? 0 : stored * span.Count(lacking.Contains) / known.Count);

        var restOfMonth = PremiumOf(months.Where(month => month == valuation)) * (decimal)YearMonth.ShareLeftAfter(asOf);
        var earned = PremiumOf(months.Where(month => month <= valuation)) - restOfMonth;
        return new(Rounded(PremiumOf(months)), Rounded(earned));

        decimal Rounded(decimal amount) => amount == stored ? amount : decimal.Round(amount, 2, MidpointRounding.AwayFromZero);
    }
}
