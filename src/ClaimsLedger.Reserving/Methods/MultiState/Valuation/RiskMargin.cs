namespace ClaimsLedger.Reserving;

/// <summary>What is held above the mean, so that the reserve is enough with a given probability.</summary>
internal sealed record RiskMargin(double Probability, double Amount)
{
    public static Assumption<double> Level { get; } =
        Assumption.Number("riskMargin", "The probability that the reserve plus its risk margin is enough", 0.75, 0.5, 0.99999);

    public static RiskMargin Of(ReserveDistribution distribution, Basis basis)
    {
        var probability = basis.Get(Level);
        return new(probability, Math.Max(0, distribution.Quantile(probability) - distribution.Mean));
    }
}
