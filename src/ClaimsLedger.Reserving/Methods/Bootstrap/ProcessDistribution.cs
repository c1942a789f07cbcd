using MathNet.Numerics.Distributions;

namespace ClaimsLedger.Reserving;

/// <summary>The distribution of a future increment, whose variance is its mean times the scale.</summary>
internal enum ProcessDistribution
{
    Gamma,

    /// <summary>Whole amounts: a negative binomial or, where the scale is at most one, a scaled Poisson.</summary>
    Poisson,
}

/// <summary>Draws future increments. Either distribution is closed under sums, so many cells can be drawn as one.</summary>
internal readonly record struct ProcessSampler(ProcessDistribution Distribution, double Scale)
{
    // From here a Poisson is a normal to within rounding, and soon past what an int can hold.
    private const double LargeMean = 1e6;

    /// <summary>A negative mean gives the negative of a draw around its size.</summary>
    public double Draw(SeededRandom random, double mean)
    {
        var size = Math.Abs(mean);
        if (size == 0 || !double.IsFinite(size / Scale))
            return mean;
        var draw = Distribution == ProcessDistribution.Gamma ? Scale * GammaVariate.Draw(random, size / Scale)
            : Scale > 1 ? Count(random, (Scale - 1) * GammaVariate.Draw(random, size / (Scale - 1)))
            : Scale * Count(random, size / Scale);
        return Math.CopySign(draw, mean);
    }

    private static double Count(SeededRandom random, double mean) => mean switch
    {
        0 => 0,
        < LargeMean => Poisson.Sample(random, mean),
        _ => Math.Round(mean + Math.Sqrt(mean) * GammaVariate.Normal(random)),
    };
}
