namespace ClaimsLedger.Reserving;

/// <summary>The mean of a present value, and its second and third central moments. They add over independent claims.</summary>
internal readonly record struct Moments(double Mean, double Variance = 0, double Third = 0)
{
    public static Moments operator +(Moments a, Moments b) => new(a.Mean + b.Mean, a.Variance + b.Variance, a.Third + b.Third);

    public Moments Times(double size) => Over(Sizes.Of(size));

    /// <summary>The total of independent claims that have these moments per unit.</summary>
    public Moments Over(in Sizes sizes) => new(Mean * sizes.Sum, Variance * sizes.Squares, Third * sizes.Cubes);

    /// <summary>The total of a Poisson number of claims that each have these moments.</summary>
    public Moments Compound(double expectedClaims) => new(
        expectedClaims * Mean,
        expectedClaims * (Variance + Mean * Mean),
        expectedClaims * (Third + 3 * Mean * Variance + Mean * Mean * Mean));
}
