using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>The weights of the ages from <paramref name="First"/> on in the rates of one age.</summary>
internal readonly record struct AgeWindow(int First, double[] Weights, double Bandwidth)
{
    public double Sum(ReadOnlySpan<double> byAge)
    {
        var sum = 0.0;
        for (var i = 0; i < Weights.Length; i++)
            sum += Weights[i] * byAge[First + i];
        return sum;
    }

    public PowerSums Sum(ReadOnlySpan<PowerSums> byAge)
    {
        PowerSums sum = default;
        for (var i = 0; i < Weights.Length; i++)
        {
            if (byAge[First + i][Power.Count] > 0)
                sum.Add(byAge[First + i], Weights[i]);
        }

        return sum;
    }
}

/// <summary>
/// Kernel smoothing over age (Andersson, section 3.2). Occurrences and exposure are smoothed apart and then divided, so
/// the probabilities out of a state add up to 1, also where the window runs off the data.
/// </summary>
internal sealed record AgeSmoother(Kernel Kernel, BandwidthRule Rule, double Bandwidth, double CredibleExposure, bool CorrectsBoundary)
{
    // A Gaussian with this many deviations in its half-width has the Epanechnikov kernel's variance.
    private const double DeviationsInWidth = 2.236;
    private const double GaussianReach = 2;

    private static readonly double[] Candidates = [0, 1, 2, 3, 5, 8, 12, 18, 27, 40, 60];

    /// <exception cref="RefusalException">The rule and the bandwidth contradict each other.</exception>
    public static AgeSmoother From(Basis basis)
    {
        var bandwidth = basis.Get(EstimationAssumptions.Bandwidth);
        var rule = basis.Get(EstimationAssumptions.BandwidthRule) ?? (bandwidth is null ? BandwidthRule.Adaptive : BandwidthRule.Fixed);
        if (rule == BandwidthRule.Fixed && bandwidth is null)
            throw new RefusalException("invalid-assumption", "--bandwidth-rule fixed needs a --bandwidth.");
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

        // Three quarters, because only an endless window would hold all of a thin state's exposure.
        var total = seen.Exposure.Sum();
        var wanted = Math.Min(Rule == BandwidthRule.Adaptive ? CredibleExposure : 1e-3, 0.75 * total);
        var windows = new AgeWindow[ages];
        for (var age = 0; age < ages; age++)
        {
            windows[age] = WindowAt(age, Widen(least, age, seen.Exposure, wanted), seen.Exposure.Length);
            if (CorrectsBoundary)
                Centre(windows[age], age, seen.Exposure);
        }

        return windows;
    }

    // A bandwidth of 0 leaves the raw rates, and one of 1 takes in the ages next door.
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
        var weights = new double[Math.Max(0, last - first + 1)];
        for (var i = 0; i < weights.Length; i++)
            weights[i] = Weight(first + i - age, bandwidth);
        return new AgeWindow(first, weights, bandwidth);
    }

    /// <summary>The least bandwidth that holds the exposure wanted. It is not rounded, so that rates move smoothly with the data.</summary>
    private double Widen(double least, int age, double[] exposure, double wanted)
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
            var (first, last) = Reach(age, bandwidth, exposure.Length);
            var held = 0.0;
            for (var other = first; other <= last; other++)
                held += exposure[other] * Weight(other - age, bandwidth);
            return held;
        }
    }

    /// <summary>
    /// Tilts the weights until the exposure under them is centred on the age. Like a local line, that removes the bias
    /// that a slope causes at a boundary; unlike one, it cannot make a probability negative.
    /// </summary>
    private static void Centre(AgeWindow window, int age, double[] exposure)
    {
        var (first, weights, bandwidth) = window;
        var (low, high) = (-30.0, 30.0);
        for (var halving = 0; halving < 40; halving++)
        {
            var tilt = (low + high) / 2;
            var offCentre = 0.0;
            for (var i = 0; i < weights.Length; i++)
                offCentre += weights[i] * Tilt(tilt, i) * exposure[first + i] * (first + i - age);
            (low, high) = offCentre > 0 ? (low, tilt) : (tilt, high);
        }

        for (var i = 0; i < weights.Length; i++)
            weights[i] *= Tilt(high, i);

        double Tilt(double tilt, int i) => Math.Exp(tilt * (first + i - age) / (bandwidth + 1));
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
                    var own = seen.Transitions[k].SquareWeighted[age][Power.Count] / counts[k][age];
                    var (rest, same) = (total - own, smoothed[k] - own);
                    if (rest > 1e-9 * total)
                        loss += counts[k][age] * ((squares - smoothed[k] * smoothed[k] + same * same) / (rest * rest) - 2 * same / rest);
                }
            }

            return loss;
        }
    }
}
