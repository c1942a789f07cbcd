namespace ClaimsLedger.Reserving;

internal enum Kernel
{
    MovingAverage,
    Epanechnikov,
    Gaussian,
}

internal enum BandwidthRule
{
    /// <summary>At each age, as wide as it takes to hold enough claim-months.</summary>
    Adaptive,
    Fixed,

    /// <summary>For each state, the width that best predicts a claim-month that is left out.</summary>
    CrossValidated,
}

/// <summary>How the rates of the chain are estimated (Andersson, sections 3.2 and 4.5).</summary>
internal static class EstimationAssumptions
{
    public static Assumption<Kernel> Kernel { get; } =
        Assumption.Choice("kernel", "The weights that smooth the rates over age", Reserving.Kernel.Epanechnikov);

    public static Assumption<double?> Bandwidth { get; } = Assumption.Optional(
        Assumption.Number("bandwidth", "The months to each side of an age that its rates are smoothed over", 0, 0, 600));

    public static Assumption<BandwidthRule?> BandwidthRule { get; } = Assumption.Optional(Assumption.Choice(
        "bandwidthRule", "How the bandwidth is chosen: fixed if one is given, and else adaptive", Reserving.BandwidthRule.Adaptive));

    public static Assumption<double> CredibleExposure { get; } = Assumption.Number(
        "credibleExposure", "The claim-months that an adaptive window holds, and that give a state full credibility", 300, 1, 1e9);

    public static Assumption<bool> BoundaryCorrection { get; } =
        Assumption.Switch("boundaryCorrection", "Centre each window on its age, where the data lies to one side of it", fallback: true);

    public static Assumption<double> HalfLife { get; } =
        Assumption.Number("halfLife", "The months in which the weight of past experience halves; 0 weighs all alike", 24, 0, 1200);

    public static Assumption<int> PhaseIn { get; } =
        Assumption.WholeNumber("phaseIn", "The months over which a new month's experience comes to full weight", 6, 1, 36);

    public static Assumption<int?> EstimationWindow { get; } =
        Assumption.Optional(Assumption.WholeNumber("estimationWindow", "Fit on this many latest calendar months only", 0, 1, 3000));

    public static Assumption<int?> Horizon { get; } = Assumption.Optional(
        Assumption.WholeNumber("horizon", "The months from its report after which a claim stands at its estimate", 0, 1, 1200));

    public static Assumption<double?> PastInflation { get; } = Assumption.Optional(
        Assumption.Number("pastInflation", "The yearly inflation in the data, in place of the estimated trend: 0.03 is 3%", 0, -0.5, 1));

    public static Assumption<double?> FutureInflation { get; } = Assumption.Optional(
        Assumption.Number("futureInflation", "The yearly inflation from the valuation date on: 0.03 is 3%", 0, -0.5, 1));

    public static Assumption<bool> DevelopmentTrend { get; } =
        Assumption.Switch("developmentTrend", "Allow for a trend in the error of the case estimates", fallback: true);

    /// <summary>Those that the transition probabilities depend on.</summary>
    public static IReadOnlyList<Assumption> Smoothing { get; } =
        [Kernel, Bandwidth, BandwidthRule, CredibleExposure, BoundaryCorrection, HalfLife, PhaseIn, EstimationWindow];

    public static IReadOnlyList<Assumption> All { get; } = [.. Smoothing, Horizon, PastInflation, FutureInflation, DevelopmentTrend];
}
