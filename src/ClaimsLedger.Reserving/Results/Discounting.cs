using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>Yearly effective spot rates, interpolated linearly between whole years and flat beyond the first and last.</summary>
internal sealed class Discounting
{
    private readonly IReadOnlyList<double> spotRates;

    private Discounting(IReadOnlyList<double> spotRates) => this.spotRates = spotRates;

    public static Assumption<double?> Interest { get; } =
        Assumption.Optional(Assumption.Number("interest", "A flat yearly rate to discount at: 0.03 is 3%", 0, -0.5, 1))
            .InPlaceOf("yieldCurve");

    public static Assumption<IReadOnlyList<double>> YieldCurve { get; } =
        Assumption.ListOf(Assumption.Number("yieldCurve", "Yearly spot rates to discount at, for 1, 2, 3, ... years", 0, -0.5, 1))
            .InPlaceOf("interest");

    /// <summary>The discounting that <paramref name="basis"/> asks for, or null if it asks for none.</summary>
    public static Discounting? From(Basis basis) => (basis.Get(Interest), basis.Get(YieldCurve)) switch
    {
        (null, []) => null,
        (null, var curve) => new(curve),
        ({ } flat, []) => new([flat]),
        _ => throw new RefusalException(RefusalCode.InvalidAssumption, "Give [[interest]] or [[yieldCurve]], not both."),
    };

    /// <summary>Today's value of 1 that is paid after <paramref name="years"/>.</summary>
    public double Factor(double years)
    {
        var position = Math.Clamp(years - 1, 0, spotRates.Count - 1);
        var below = (int)position;
        var rate = double.Lerp(spotRates[below], spotRates[Math.Min(below + 1, spotRates.Count - 1)], position - below);
        return Math.Pow(1 + rate, -years);
    }

    /// <summary>The result with the present value of its expected payments.</summary>
    public ReserveResult Apply(ReserveResult result, DateOnly? asOf)
    {
        // Payments fall in the middle of their period, on average. Periods count from the end of the valuation month.
        var monthLeft = asOf is { } date ? YearMonth.ShareLeftAfter(date) : 0;
        double YearsTo(ExpectedPayment p) =>
            (p.MonthsAhead == 0 ? monthLeft / 2 : Math.Max(0, monthLeft + p.MonthsAhead - p.Months / 2.0)) / 12;

        var presentValues = result.ExpectedPayments
            .AggregateBy(payment => payment.Origin, 0.0, (sum, payment) => sum + payment.Amount * Factor(YearsTo(payment)))
            .ToDictionary();
        var origins = result.Origins.Select(o => o with { DiscountedReserve = presentValues.GetValueOrDefault(o.OriginKey) }).ToList();
        return result with { Origins = origins, Total = result.Total with { DiscountedReserve = origins.Sum(o => o.DiscountedReserve) } };
    }
}
