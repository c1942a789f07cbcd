namespace ClaimsLedger.Reserving;

/// <summary>How the claims of one simulated segment behave. The figures are invented, and describe no real insurer.</summary>
/// <param name="Share">Its weight among the segments, by number of claims.</param>
/// <param name="MedianCost">In the money of the first loss date. Costs are lognormal.</param>
/// <param name="CostSigma">The standard deviation of the logarithm of the cost.</param>
/// <param name="MeanMonthsOpen">For a claim of median cost. Larger claims stay open longer.</param>
/// <param name="FirstEstimate">The handlers' typical first estimate, as a share of the true cost.</param>
public sealed record SegmentProfile(
    string Name,
    double Share,
    double MedianCost,
    double CostSigma,
    double MeanMonthsToReport,
    double MeanMonthsOpen,
    double FirstEstimate,
    double VoidProbability,
    double ReopenProbability,
    double RecoveryProbability)
{
    /// <summary>Two short-tailed segments and two long-tailed ones, whose handlers under-reserve at first.</summary>
    public static IReadOnlyList<SegmentProfile> Standard { get; } =
    [
        new("motor-damage", 0.40, 2_400, 0.9, 0.4, 4, 1.10, 0.06, 0.02, 0.20),
        new("property", 0.25, 4_500, 1.2, 0.7, 7, 0.95, 0.10, 0.03, 0.08),
        new("motor-injury", 0.22, 14_000, 1.2, 2.5, 20, 0.65, 0.08, 0.05, 0.04),
        new("liability", 0.13, 20_000, 1.3, 7, 26, 0.55, 0.16, 0.06, 0.03),
    ];
}
