namespace ClaimsLedger.Reserving;

/// <summary>
/// The errors that all of a segment's claims share, and that so do not shrink in a larger book. Each is the effect on a
/// liability of one standard deviation.
/// </summary>
internal static class SystemicError
{
    // How far the yearly rate of claims inflation may stand from the assumed one over the run-off.
    private const double InflationDeviation = 0.01;

    // How far the cost of what is open at the oldest age seen may stand from its extrapolation.
    private const double TailDeviation = 0.25;

    public static bool IsWanted(MultiStateModel model) => model.Basis.Get(AdjustmentAssumptions.SystemicError);

    /// <summary>It acts on each payment for as long as that is awaited, so a long tail has more of it.</summary>
    /// <param name="payments">By months ahead.</param>
    public static double OfInflation(double[] payments, ValuationTime time) =>
        InflationDeviation * payments.Select((amount, ahead) => amount * time.YearsTo(ahead)).Sum();

    /// <param name="unseen">The part of the reserve that is paid beyond the oldest age seen.</param>
    public static double OfTail(double unseen) => TailDeviation * unseen;

    /// <summary>Of the level of today's estimates. Unreported claims are valued from recent first estimates, and share it.</summary>
    public static double OfAdequacy(MultiStateModel model, Liability liability)
    {
        var onEstimates = liability.Reported.Mean - liability.Unestimated;
        var share = liability.Reported.Mean > 0 ? Math.Clamp(onEstimates / liability.Reported.Mean, 0, 1) : 0;
        return (model.Fitted.Adequacy?.StandardError ?? 0) * (onEstimates + share * liability.Unreported.Mean);
    }
}
