using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>A portfolio's origin periods, from the first known one to the valuation, with their booked money.</summary>
internal sealed class OriginPeriods
{
    private readonly Portfolio portfolio;
    private readonly PeriodCalendar calendar;
    private readonly YearMonth[] starts;
    private readonly decimal[] paid;
    private readonly decimal[] outstanding;

    private OriginPeriods(Portfolio portfolio, PeriodCalendar calendar)
    {
        (this.portfolio, this.calendar) = (portfolio, calendar);
        var valuation = YearMonth.Of(portfolio.AsOf);
        starts = portfolio.FirstOrigin is { } first ? [.. calendar.Starts(first, valuation)] : [];
        (paid, outstanding) = (new decimal[Count], new decimal[Count]);
        foreach (var (origin, balance) in portfolio.Movements.Totals.ByOrigin)
        {
            paid[IndexOf(origin)] += balance.Paid;
            outstanding[IndexOf(origin)] += balance.Outstanding;
        }
    }

    public int Count => starts.Length;

    public static OriginPeriods Of(Portfolio portfolio, Basis basis) => new(portfolio, TriangleShape.From(basis).OriginCalendar);

    public int IndexOf(YearMonth origin) => (origin - starts[0]) / calendar.Months;

    /// <summary>Shares out the unreported claims of each month of loss among the origin periods.</summary>
    public IEnumerable<(int Index, UnreportedOrigin Claims)> Place(IEnumerable<UnreportedOrigin> byLossMonth)
    {
        if (portfolio.View.Origins == OriginBasis.Report || Count == 0)
            return [];
        if (portfolio.View.Origins == OriginBasis.Accident)
            return byLossMonth.Select(claims => (IndexOf(claims.Origin), claims));

        var lags = new InceptionLags(portfolio.Claims);
        return byLossMonth.SelectMany(claims => lags.OriginsOf(claims.Origin)
            .AggregateBy(inception => Math.Max(0, IndexOf(inception.Origin)), 0.0, (share, inception) => share + inception.Share)
            .Select(period => (period.Key, PartOf(claims, share: period.Value))));

        static UnreportedOrigin PartOf(UnreportedOrigin claims, double share) =>
            claims with { ByMonthsAhead = [.. claims.ByMonthsAhead.Select(count => count * share)] };
    }

    public ReserveFigures Figures(int index, double rbns, double ibnr, double? discounted) => new()
    {
        Origin = calendar.Label(starts[index]),
        Paid = paid[index],
        CaseOutstanding = outstanding[index],
        Ultimate = ClaimPath.ToDouble(paid[index]) + rbns + ibnr,
        Reserve = rbns + ibnr,
        Rbns = rbns,
        Ibnr = ibnr,
        DiscountedReserve = discounted,
    };

    /// <param name="payments">By origin period and months ahead.</param>
    public List<ExpectedPayment> ExpectedPayments(double[][] payments)
    {
        var expected = new List<ExpectedPayment>(payments.Sum(byMonth => byMonth.Length));
        foreach (var (start, byMonth) in starts.Zip(payments))
        {
            var origin = new Origin(calendar.Label(start));
            for (var ahead = 0; ahead < byMonth.Length; ahead++)
            {
                if (byMonth[ahead] != 0)
                    expected.Add(new(origin, ahead, 1, byMonth[ahead]));
            }
        }

        return expected;
    }
}
