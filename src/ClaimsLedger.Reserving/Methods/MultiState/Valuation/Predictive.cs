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
