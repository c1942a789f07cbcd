namespace ClaimsLedger.Reserving;

/// <summary>The mean and variance of draws that are not kept (Welford), and of blocks of them joined (Chan, Golub and LeVeque).</summary>
internal readonly record struct SimulatedMoments(long Count, double Mean, double SquaredDeviations)
{
    public double Variance => Count > 1 ? SquaredDeviations / (Count - 1) : 0;

    public double StandardDeviation => Math.Sqrt(Variance);

    public static SimulatedMoments operator +(SimulatedMoments moments, double draw) => moments + new SimulatedMoments(1, draw, 0);

    public static SimulatedMoments operator +(SimulatedMoments left, SimulatedMoments right)
    {
        var (count, gap) = (left.Count + right.Count, right.Mean - left.Mean);
        var share = count == 0 ? 0 : (double)right.Count / count;
        return new(count, left.Mean + gap * share, left.SquaredDeviations + right.SquaredDeviations + gap * gap * left.Count * share);
    }

    public static SimulatedMoments Join(IEnumerable<SimulatedMoments> blocks) =>
        blocks.Aggregate(default(SimulatedMoments), (all, block) => all + block);
}
