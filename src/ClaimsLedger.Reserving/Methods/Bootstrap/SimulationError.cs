namespace ClaimsLedger.Reserving;

/// <summary>How much a simulation's figures would move with another seed.</summary>
/// <param name="Mean">The standard error of the simulated mean.</param>
/// <param name="StandardError">The standard error of the simulated standard deviation.</param>
/// <param name="ExtremeShare">The share of the variance that comes from the farthest 1% of draws. For a normal it is 8%.</param>
internal sealed record SimulationError(double Mean, double StandardError, double ExtremeShare)
{
    public static SimulationError Of(double[] sortedDraws, ReserveDistribution distribution)
    {
        var (count, deviation) = (sortedDraws.Length, distribution.StandardDeviation);
        if (deviation == 0)
            return new(0, 0, 0);

        double Squared(double draw) => (draw - distribution.Mean) * (draw - distribution.Mean) / distribution.Variance;
        var kurtosis = sortedDraws.Average(draw => Squared(draw) * Squared(draw));
        var extreme = 0.0;
        for (var (low, high) = (0, count - 1); low + (count - 1 - high) < count / 100;)
            extreme += Squared(sortedDraws[Squared(sortedDraws[low]) > Squared(sortedDraws[high]) ? low++ : high--]);
        return new(deviation / Math.Sqrt(count), deviation * Math.Sqrt(Math.Max(0, kurtosis - 1) / (4.0 * count)), extreme / (count - 1));
    }
}
