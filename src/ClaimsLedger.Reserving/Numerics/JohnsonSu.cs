using MathNet.Numerics.Distributions;

namespace ClaimsLedger.Reserving;

/// <summary>Johnson's (1949) unbounded curve, sinh(Z / delta + gamma) of a normal Z, moved to mean 0 and variance 1.</summary>
internal sealed record JohnsonSu(double Delta, double Gamma)
{
    public double Skewness =>
        Math.Sqrt(W) * Math.Pow(W - 1, 2) * (W * (W + 2) * Math.Sinh(3 * Gamma) + 3 * Math.Sinh(Gamma)) / 4 / Math.Pow(Deviation, 3);

    private double W => Math.Exp(1 / (Delta * Delta));

    private double Mean => Math.Sqrt(W) * Math.Sinh(Gamma);

    private double Deviation => Math.Sqrt((W - 1) * (W * Math.Cosh(2 * Gamma) + 1) / 2);

    public double Quantile(double probability) => (Math.Sinh(Normal.InvCDF(0, 1, probability) / Delta + Gamma) - Mean) / Deviation;

    public double ProbabilityUpTo(double value) => Normal.CDF(0, 1, Delta * (Math.Asinh(Mean + Deviation * value) - Gamma));

    /// <summary>The mean of the outcomes beyond a quantile.</summary>
    public double TailValue(double probability)
    {
        var z = Normal.InvCDF(0, 1, probability);
        var rising = Math.Exp(Gamma) * Normal.CDF(0, 1, 1 / Delta - z);
        var falling = Math.Exp(-Gamma) * Normal.CDF(0, 1, -1 / Delta - z);
        return (Math.Sqrt(W) * (rising - falling) / 2 / (1 - probability) - Mean) / Deviation;
    }
}
