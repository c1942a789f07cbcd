using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>One segment's reserve by origin, and how much of it a method expects to be paid within any span of months.</summary>
internal sealed class Forecast
{
    private readonly ReservingData data;
    private readonly Basis basis;
    private readonly PeriodCalendar calendar;
    private readonly IReadOnlyList<ChosenFactor> factors;
    private readonly ILookup<Origin, ExpectedPayment> payments;

    /// <param name="result">Null for a segment that could not be fitted. As in a total, its case estimates are due at once.</param>
    public Forecast(ReservingData data, Basis basis, ReserveResult? result)
    {
        (this.data, this.basis) = (data, basis);
        calendar = TriangleShape.From(basis).OriginCalendar;
        factors = basis.Get(ChosenFactor.Assumption);
        Origins = result?.Origins ?? CaseEstimates(data, basis);
        payments = (result?.ExpectedPayments ?? [.. Origins.Select(origin => new ExpectedPayment(origin.OriginKey, 1, 1, origin.Reserve))])
            .ToLookup(payment => payment.Origin);
    }

    public IReadOnlyList<ReserveFigures> Origins { get; }

    /// <summary>The payments expected on an origin in the next <paramref name="months"/>.</summary>
    public double Within(Origin origin, double months) => payments[origin].Sum(payment =>
    {
        var start = payment.MonthsAhead - payment.Months;
        return months >= payment.MonthsAhead ? payment.Amount
            : months <= start ? 0
            : payment.Amount * ShareOfPeriod(origin, Measure.Paid, start, payment.Months, months - start);
    });

    /// <summary>Whether <paramref name="months"/> ends inside one of the periods for which an origin's payments are forecast.</summary>
    public bool Straddles(Origin origin, double months) =>
        payments[origin].Any(payment => payment.MonthsAhead - payment.Months < months && months < payment.MonthsAhead);

    public bool GoesBeyond(Origin origin, double months) =>
        payments[origin].Any(payment => payment.MonthsAhead > months && payment.Amount != 0);

    /// <summary>
    /// The share of a future development period that falls in its first <paramref name="elapsed"/> months. It is the share
    /// that earlier origins saw at the same ages, as known at the valuation; where none did, the period is spread evenly.
    /// </summary>
    /// <param name="start">Months from the valuation to the start of the period.</param>
    public double ShareOfPeriod(Origin origin, Measure measure, int start, int length, double elapsed)
    {
        if (length == 1 || data is not Portfolio portfolio || OriginPeriod.Labelled(origin.Label, calendar) is not { } period)
            return elapsed / length;

        var age = start + 1 + (YearMonth.Of(portfolio.AsOf) - period.First);
        var shares = new MonthlyShares(portfolio, basis, measure);
        var chosen = factors.LastOrDefault(factor => factor.Age == age && factor.BearsOn(data.Segment, measure));
        if (chosen is null or { Factor: 1 } || chosen.PartsOver(length) is not [_, _, ..] parts)
            return shares.Of(age, length, elapsed);

        // A carried factor says for itself how its growth falls in its months.
        var growth = shares.Growth(age, parts, elapsed);
        return Math.Clamp((growth - 1) / (chosen.Factor - 1), 0, 1);
    }

    private static ReserveFigures[] CaseEstimates(ReservingData data, Basis basis)
    {
        var (paid, outstanding) = (data.FindTriangle(Measure.Paid, basis), data.FindTriangle(Measure.Outstanding, basis));
        return
        [
            .. (paid?.Origins ?? []).Select((origin, i) => new ReserveFigures
            {
                Origin = origin,
                Paid = paid!.Latest(i),
                Reserve = (double)(outstanding?.Latest(i) ?? 0),
                Ultimate = (double)((paid.Latest(i) ?? 0) + (outstanding?.Latest(i) ?? 0)),
            }),
        ];
    }
}
