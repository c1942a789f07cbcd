namespace ClaimsLedger.Reserving;

/// <summary>What the errors of segments have in common, which a sum of independent parts leaves out.</summary>
internal static class SegmentCorrelation
{
    public static Assumption<double?> Correlation { get; } = Assumption.Optional(
        Assumption.Number("correlation", "The correlation between the reserves of any two segments, in the total's error", 0, 0, 1));

    /// <summary>
    /// The sum of the segments' figures. A correlation that is given covers all that they share. Without one they share only what
    /// their method knows to be common, such as inflation.
    /// </summary>
    public static ReserveFigures Sum(IReadOnlyCollection<ReserveFigures> parts, Basis basis)
    {
        var (sum, correlation) = (ReserveFigures.Sum(parts), basis.Get(Correlation));
        var shared = correlation * CrossProducts(part => part.StandardError) ?? CrossProducts(part => part.CommonError);
        return shared <= 0 ? sum : sum with
        {
            StandardError = Widen(sum.StandardError, shared),
            ParameterError = Widen(sum.ParameterError, shared),
            OneYearError = Widen(sum.OneYearError, (correlation ?? 0) * CrossProducts(part => part.OneYearError)),
        };

        double CrossProducts(Func<ReserveFigures, double?> error) =>
            Math.Pow(parts.Sum(part => error(part) ?? 0), 2) - parts.Sum(part => Math.Pow(error(part) ?? 0, 2));
    }

    /// <summary>The distribution of the independent sum, spread as much as its standard error has grown.</summary>
    public static ReserveDistribution Spread(
        ReserveDistribution independent, IReadOnlyCollection<ReserveFigures> parts, ReserveFigures total) =>
        total.StandardError / ReserveFigures.Sum(parts).StandardError is > 1 and < double.PositiveInfinity and var factor
            ? independent.Spread(factor)
            : independent;

    private static double? Widen(double? error, double variance) => error is { } own ? Math.Sqrt(own * own + variance) : null;
}
