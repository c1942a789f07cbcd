using ClaimsLedger.Claims;
using MathNet.Numerics.RootFinding;

namespace ClaimsLedger.Reserving;

/// <summary>A valuation date on the chain's monthly clock.</summary>
/// <param name="RestOfMonth">The share of <paramref name="Month"/> that is still to come: 0 at a month end.</param>
internal readonly record struct ValuationTime(YearMonth Month, double RestOfMonth)
{
    public YearMonth LastWholeMonth => RestOfMonth > 0 ? Month - 1 : Month;

    public DateOnly Date => Month.LastDay.AddDays(-(int)Math.Round(RestOfMonth * Month.LastDay.Day));

    public static ValuationTime Of(DateOnly date) =>
        new(YearMonth.Of(date), 1 - (double)date.Day / DateTime.DaysInMonth(date.Year, date.Month));

    /// <summary>The years to the middle of a future month, or of the rest of this one.</summary>
    public double YearsTo(int monthsAhead) => (monthsAhead == 0 ? RestOfMonth / 2 : RestOfMonth + monthsAhead - 0.5) / 12;

    public double MonthsSince(YearMonth monthEnd) => Month - monthEnd - RestOfMonth;

    /// <param name="payments">By months ahead.</param>
    public double? PresentValue(double[] payments, Discounting? discounting) =>
        discounting is null ? null : Sum(payments, discounting.Factor);

    /// <summary>The one yearly rate that gives the payments the present value that a yield curve gave them.</summary>
    public double FlatRate(double[][] payments, double presentValue, IReadOnlyList<double> yieldCurve)
    {
        var time = this;
        double Excess(double rate) => payments.Sum(flows => time.Sum(flows, years => Math.Pow(1 + rate, -years))) / presentValue - 1;

        // Payments of both signs may have no such rate within the curve's range.
        return presentValue != 0 && Brent.TryFindRoot(Excess, yieldCurve.Min(), yieldCurve.Max(), 1e-9, 100, out var flat)
            ? flat
            : yieldCurve.Average();
    }

    private double Sum(double[] payments, Func<double, double> factorAfterYears)
    {
        var value = 0.0;
        for (var ahead = 0; ahead < payments.Length; ahead++)
            value += payments[ahead] * factorAfterYears(YearsTo(ahead));
        return value;
    }
}
