namespace ClaimsLedger.Reserving;

/// <summary>The smoothed one-step probabilities out of a state of disability. A claim that expires is censored in that month.</summary>
internal sealed class AnnuityRates
{
    private readonly StateExperience seen;
    private readonly AgeWindow[] windows;
    private readonly (int To, double[] Counts)[] transitions;

    /// <param name="numberOf">Negative for the end of exposure.</param>
    public AnnuityRates(StateExperience seen, AgeSmoother smoother, int oldestAge, Func<State, int> numberOf)
    {
        this.seen = seen;
        windows = [.. smoother.Windows(seen, oldestAge + 1), smoother.WindowBeyond(seen, oldestAge)];
        transitions =
        [
            .. seen.Transitions.Where(transition => numberOf(transition.To) >= 0)
                .Select(transition => (numberOf(transition.To), Array.ConvertAll(transition.Sums, sums => sums[Power.Count]))),
        ];
    }

    /// <summary>Null if the window holds only claims that expired.</summary>
    public (int To, double Probability)[]? At(int age) => ExposureAt(age) is > 0 and var exposure
        ? [.. transitions.Select(next => (next.To, Probability: WindowAt(age).Sum(next.Counts) / exposure))
        .Where(next => next.Probability > 0)]
        : null;

    /// <summary>The variance that these rates give a reserve, by the delta method.</summary>
    /// <param name="sumsAtRisk">For an age and a next state: what the reserve would gain if every claim there went that way.</param>
    public double Variance(int threshold, Func<int, int, double> sumsAtRisk)
    {
        var variance = 0.0;
        foreach (var (to, counts) in transitions)
        {
            var influence = new double[counts.Length];
            for (var age = 0; age < threshold; age++)
            {
                if (ExposureAt(age) is > 0 and var exposure)
                    Vectors.AddScaled(influence.AsSpan(WindowAt(age).First), WindowAt(age).Weights, sumsAtRisk(age, to) / exposure);
            }

            for (var age = 0; age < counts.Length; age++)
            {
                if (counts[age] > 0)
                    variance += influence[age] * influence[age] * counts[age] * seen.SquareWeightedExposure[age] / seen.Exposure[age];
            }
        }

        return variance;
    }

    private AgeWindow WindowAt(int age) => windows[Math.Min(age, windows.Length - 1)];

    private double ExposureAt(int age) => transitions.Sum(next => WindowAt(age).Sum(next.Counts));
}
