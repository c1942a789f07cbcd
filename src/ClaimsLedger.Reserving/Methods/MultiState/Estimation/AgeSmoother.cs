using System.Runtime.CompilerServices;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>
/// Kernel smoothing over age (Andersson, section 3.2). Occurrences and exposure are smoothed apart and then divided, so
/// the probabilities out of a state add up to 1, also where the window runs off the data.
/// </summary>
internal sealed record AgeSmoother(Kernel Kernel, BandwidthRule Rule, double Bandwidth, double CredibleExposure, bool CorrectsBoundary)
{
    // A Gaussian with this many deviations in its half-width has the Epanechnikov kernel's variance.
    private const double DeviationsInWidth = 2.236;
    private const double GaussianReach = 2;

    private const double LeastBeyondData = 24;

    private static readonly double[] Candidates = [0, 1, 2, 3, 5, 8, 12, 18, 27, 40, 60];

    /// <exception cref="RefusalException">The rule and the bandwidth contradict each other.</exception>
    public static AgeSmoother From(Basis basis)
    {
        var bandwidth = basis.Get(EstimationAssumptions.Bandwidth);
        var rule = basis.Get(EstimationAssumptions.BandwidthRule) ?? (bandwidth is null ? BandwidthRule.Adaptive : BandwidthRule.Fixed);
        if (rule == BandwidthRule.Fixed && bandwidth is null)
            throw new RefusalException(RefusalCode.InvalidAssumption, "[[bandwidthRule]] fixed needs a [[bandwidth]].");
        return new(
            basis.Get(EstimationAssumptions.Kernel),
            rule,
            bandwidth ?? 0,
            basis.Get(EstimationAssumptions.CredibleExposure),
            basis.Get(EstimationAssumptions.BoundaryCorrection));
    }

    /// <summary>The window of each age below <paramref name="ages"/>. Under any rule, it widens until it holds something.</summary>
    public AgeWindow[] Windows(StateExperience seen, int ages)
    {
        var least = Rule == BandwidthRule.CrossValidated ? CrossValidate(seen) : Bandwidth;
        var (exposure, wanted) = (new Exposures(seen.Exposure), Wanted(seen));
        var windows = new AgeWindow[ages];
        for (var age = 0; age < ages; age++)
        {
            windows[age] = WindowAt(age, Widen(least, age, exposure, wanted), seen.Exposure.Length);
            if (CorrectsBoundary && windows[age].Weights.Length > 1)
                WindowTilt.Centre(windows[age], age, seen.Exposure);
        }

        return windows;
    }

    /// <summary>
    /// The window of the ages beyond the <paramref name="oldest"/>. It serves for years, so it is never narrow or tilted.
    /// </summary>
    public AgeWindow WindowBeyond(StateExperience seen, int oldest) =>
        WindowAt(
            oldest, Widen(Math.Max(Bandwidth, LeastBeyondData), oldest, new Exposures(seen.Exposure), Wanted(seen)), seen.Exposure.Length);

    // Three quarters, because only an endless window would hold all of a thin state's exposure.
    private double Wanted(StateExperience seen) =>
        Math.Min(Rule == BandwidthRule.Adaptive ? CredibleExposure : 1e-3, 0.75 * seen.Exposure.Sum());

    // A bandwidth of 0 leaves the raw rates, and one of 1 takes in the ages next door.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Weight(int distance, double bandwidth)
    {
        var u = Math.Abs(distance) / (bandwidth + 1);
        return Kernel switch
        {
            Kernel.MovingAverage => Math.Clamp(bandwidth + 1 - Math.Abs(distance), 0, 1),
            Kernel.Epanechnikov => Math.Max(0, 1 - u * u),
            _ => Math.Exp(-0.5 * u * u * DeviationsInWidth * DeviationsInWidth),
        };
    }

    private (int First, int Last) Reach(int age, double bandwidth, int ages)
    {
        var reach = (int)Math.Ceiling(Kernel == Kernel.Gaussian ? bandwidth * GaussianReach : bandwidth);
        return (Math.Max(0, age - reach), Math.Min(ages - 1, age + reach));
    }

    private AgeWindow WindowAt(int age, double bandwidth, int ages)
    {
        var (first, last) = Reach(age, bandwidth, ages);
        var weights = GC.AllocateUninitializedArray<double>(Math.Max(0, last - first + 1));
        for (var i = 0; i < weights.Length; i++)
            weights[i] = Weight(first + i - age, bandwidth);
        return new AgeWindow(first, weights, bandwidth);
    }

    /// <summary>The least bandwidth that holds the exposure wanted. It is not rounded, so that rates move smoothly with the data.</summary>
    private double Widen(double least, int age, Exposures exposure, double wanted)
    {
        if (Held(least) >= wanted)
            return least;
        var (narrow, wide) = (least, least + 1);
        while (Held(wide) < wanted)
            (narrow, wide) = (wide, 2 * wide);
        for (var halving = 0; halving < 7; halving++)
        {
            var middle = (narrow + wide) / 2;
            (narrow, wide) = Held(middle) < wanted ? (middle, wide) : (narrow, middle);
        }

        return wide;

        double Held(double bandwidth)
        {
            var (first, last) = Reach(age, bandwidth, exposure.ByAge.Length);
            if (Kernel == Kernel.Epanechnikov)
                return exposure.UnderParabola(first, last, age, bandwidth + 1);
            var held = 0.0;
            for (var other = first; other <= last; other++)
                held += exposure.ByAge[other] * Weight(other - age, bandwidth);
            return held;
        }
    }

    /// <summary>The bandwidth with the least squared error in the next state of a claim-month that is left out.</summary>
    private double CrossValidate(StateExperience seen)
    {
        var counts = seen.Transitions.Select(transition => Array.ConvertAll(transition.Sums, sums => sums[Power.Count])).ToArray();
        return Candidates.Where(candidate => candidate >= Bandwidth).DefaultIfEmpty(Bandwidth).MinBy(Loss);

        double Loss(double bandwidth)
        {
            var loss = 0.0;
            for (var age = 0; age < seen.Exposure.Length; age++)
            {
                var window = WindowAt(age, bandwidth, seen.Exposure.Length);
                var smoothed = Array.ConvertAll(counts, byAge => window.Sum(byAge));
                var (total, squares) = (smoothed.Sum(), smoothed.Sum(count => count * count));
                for (var k = 0; k < counts.Length; k++)
                {
                    if (counts[k][age] <= 0)
                        continue;
                    var own = seen.SquareWeightedExposure[age] / seen.Exposure[age];
                    var (rest, same) = (total - own, smoothed[k] - own);
                    if (rest > 1e-9 * total)
                        loss += counts[k][age] * ((squares - smoothed[k] * smoothed[k] + same * same) / (rest * rest) - 2 * same / rest);
                }
            }

            return loss;
        }
    }
}
