using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>
/// The posterior of an origin's ultimate number of claims, from a uniform prior (Orr, section 6.3). In his multinomial
/// likelihood, all that depends on the ultimate is the number reported and the chance of not being reported yet.
/// </summary>
internal sealed class CountPosterior
{
    // Beside the mode's, a probability that changes no figure.
    private const double Negligible = 1e-18;
    private const int MostValues = 5_000_000;

    private readonly long least;
    private readonly double[] probabilities;

    /// <param name="evidence">At each age that updates the prior, the claims reported and the chance that a claim is not.</param>
    /// <param name="origin">Its label, for a refusal.</param>
    /// <exception cref="RefusalException">The prior rules out the counts, or the counts leave the ultimate open.</exception>
    public CountPosterior(IReadOnlyList<(double Reported, double Pending)> evidence, long priorMin, long? priorMax, string origin)
    {
        var reported = (long)evidence.Max(age => age.Reported);
        var (lowest, highest) = (Math.Max(priorMin, reported), priorMax ?? 1L << 50);
        if (highest < lowest)
        {
            throw new RefusalException(
                RefusalCode.PriorTooNarrow,
                FormattableString.Invariant(
                    $"[[priorMax]] {priorMax} is below [[priorMin]] {priorMin} or the {reported} claims of origin {origin}."));
        }

        // The ratio falls as the ultimate rises, so there is one mode, and the weights can be built outwards from it.
        double RatioToNext(long ultimate) =>
            evidence.Aggregate(1.0, (ratio, age) => ratio * age.Pending * (ultimate + 1) / (ultimate + 1 - age.Reported));

        var mode = FirstWhere(lowest, highest, ultimate => RatioToNext(ultimate) <= 1);
        var below = Outwards(mode - lowest, step => 1 / RatioToNext(mode - step), origin);
        var above = Outwards(highest - mode, step => RatioToNext(mode + step - 1), origin);
        var total = below.Sum() + 1 + above.Sum();
        least = mode - below.Count;
        probabilities = [.. Enumerable.Reverse(below).Append(1).Concat(above).Select(weight => weight / total)];

        Mean = least + Expectation(value => value - least);
        Variance = Expectation(value => Math.Pow(value - Mean, 2));
        ThirdMoment = Expectation(value => Math.Pow(value - Mean, 3));
        AtPriorBound = Expectation(value => value == priorMax || (value == priorMin && priorMin > reported) ? 1 : 0);
    }

    public double Mean { get; }

    public double Variance { get; }

    /// <summary>The third central moment.</summary>
    public double ThirdMoment { get; }

    /// <summary>The probability on an end of the prior that cuts the posterior off.</summary>
    public double AtPriorBound { get; }

    /// <summary>The least ultimate that is enough with this <paramref name="probability"/>.</summary>
    public long Quantile(double probability)
    {
        var index = 0;
        for (var sum = probabilities[0]; sum < probability && index < probabilities.Length - 1; sum += probabilities[index])
            index++;
        return least + index;
    }

    private static long FirstWhere(long low, long high, Func<long, bool> holds)
    {
        while (low < high)
        {
            var middle = low + (high - low) / 2;
            (low, high) = holds(middle) ? (low, middle) : (middle + 1, high);
        }

        return low;
    }

    private static List<double> Outwards(long steps, Func<long, double> ratio, string origin)
    {
        List<double> weights = [];
        for (var weight = 1.0; weights.Count < steps && (weight *= ratio(weights.Count + 1)) > Negligible;)
        {
            weights.Add(weight);
            if (weights.Count > MostValues)
            {
                throw new RefusalException(
                    RefusalCode.PriorTooWide, $"So little of origin {origin} is reported that its ultimate is open. Give [[priorMax]].");
            }
        }

        return weights;
    }

    private double Expectation(Func<long, double> of) => probabilities.Select((p, index) => p * of(least + index)).Sum();
}
