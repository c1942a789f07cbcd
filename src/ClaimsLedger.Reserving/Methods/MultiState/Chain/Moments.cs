namespace ClaimsLedger.Reserving;

/// <summary>The mean of a present value, and its second and third central moments. They add over independent claims.</summary>
internal readonly record struct Moments(double Mean, double Variance = 0, double Third = 0)
{
    public static Moments operator +(Moments a, Moments b) => new(a.Mean + b.Mean, a.Variance + b.Variance, a.Third + b.Third);

    public Moments Times(double size) => Over(Sizes.Of(size));

    /// <summary>
    /// The same mean and shape, with a standard deviation of at most this many times the mean, or times 1 if that is more.
    /// </summary>
    public Moments Within(double? mostCv) => mostCv * Math.Max(1, Mean) / Math.Sqrt(Variance) is < 1 and var factor
        ? new(Mean, Variance * factor * factor, Third * factor * factor * factor)
        : this;

    /// <summary>The total of independent claims that have these moments per unit.</summary>
    public Moments Over(in Sizes sizes) => new(Mean * sizes.Sum, Variance * sizes.Squares, Third * sizes.Cubes);

    /// <summary>These with probability <paramref name="share"/>, and else the <paramref name="other"/>.</summary>
    public Moments Blend(double share, Moments other)
    {
        var mean = share * Mean + (1 - share) * other.Mean;
        return About(this, share) + About(other, 1 - share);

        Moments About(Moments part, double weight)
        {
            var off = part.Mean - mean;
            return new(
                weight * part.Mean, weight * (part.Variance + off * off), weight * (part.Third + (3 * part.Variance + off * off) * off));
        }
    }

    /// <summary>The total of a Poisson number of claims that each have these moments.</summary>
    public Moments Compound(double expectedClaims) => new(
        expectedClaims * Mean,
        expectedClaims * (Variance + Mean * Mean),
        expectedClaims * (Third + 3 * Mean * Variance + Mean * Mean * Mean));
}
