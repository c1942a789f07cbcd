namespace ClaimsLedger.Reserving;

/// <summary>Joins the randomness of the claims to the error of the fit, which are independent.</summary>
internal static class Predictive
{
    // A sample's third moment hangs on its one or two largest amounts. Past this, the gamma's lower tail would vanish.
    private const double MostSkewness = 2;

    public static ReserveFigures WithErrors(this ReserveFigures figures, double processVariance, double parameterVariance) => figures with
    {
        ProcessError = Math.Sqrt(processVariance),
        ParameterError = Math.Sqrt(parameterVariance),
        StandardError = Math.Sqrt(processVariance + parameterVariance),
    };

    /// <summary>The error of the fit acts on the reserve as a factor, so it is taken as a gamma.</summary>
    public static ReserveDistribution Of(Moments process, double parameterVariance)
    {
        var variance = process.Variance + parameterVariance;
        var third = process.Third + (process.Mean > 0 ? 2 * parameterVariance * parameterVariance / process.Mean : 0);
        var most = MostSkewness * Math.Pow(variance, 1.5);
        return ReserveDistribution.FromMoments(process.Mean, variance, Math.Clamp(third, -most, most));
    }
}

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
