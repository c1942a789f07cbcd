namespace ClaimsLedger.Reserving;

/// <summary>
/// A variance function with its link. Only the quasi-likelihood is used, so a Poisson response may be money, even
/// negative money, and a binomial one may be any share.
/// </summary>
internal abstract class GlmFamily
{
    // Far beyond any real mean, and near enough that the square of one is still finite.
    private const double LargestLogMean = 150;

    // Beyond this, one less the probability is lost to rounding.
    private const double LargestLogOdds = 36;

    /// <summary>Variance in proportion to the mean, with a log link.</summary>
    public static GlmFamily Poisson { get; } = new PoissonLog();

    /// <summary>A share of the weight, with a logit link.</summary>
    public static GlmFamily Binomial { get; } = new BinomialLogit();

    /// <summary>A constant coefficient of variation, with a log link.</summary>
    public static GlmFamily Gamma { get; } = new GammaLog();

    public virtual double Mean(double predictor) => Math.Exp(Math.Clamp(predictor, -LargestLogMean, LargestLogMean));

    public virtual double Link(double mean) => Math.Log(mean);

    public abstract double Variance(double mean);

    /// <summary>The slope of the quasi-likelihood in the linear predictor.</summary>
    public virtual double Score(double response, double mean) => response - mean;

    /// <summary>The expected curvature of the quasi-likelihood in the linear predictor.</summary>
    public virtual double Information(double mean) => Variance(mean);

    /// <summary>The curvature at this response. Away from the canonical link, steps by the expected one can circle for long.</summary>
    public virtual double Curvature(double response, double mean) => Information(mean);

    public abstract double QuasiLikelihood(double response, double predictor, double mean);

    /// <summary>Whether the link can reach this mean.</summary>
    public virtual bool Admits(double mean) => mean > 0;

    private sealed class PoissonLog : GlmFamily
    {
        public override double Variance(double mean) => mean;

        public override double QuasiLikelihood(double response, double predictor, double mean) => response * predictor - mean;
    }

    private sealed class BinomialLogit : GlmFamily
    {
        public override double Mean(double predictor) => 1 / (1 + Math.Exp(-Math.Clamp(predictor, -LargestLogOdds, LargestLogOdds)));

        public override double Link(double mean) => Math.Log(mean / (1 - mean));

        public override double Variance(double mean) => mean * (1 - mean);

        public override double QuasiLikelihood(double response, double predictor, double mean) =>
            predictor > 0 ? (response - 1) * predictor + Math.Log(mean) : response * predictor + Math.Log(1 - mean);

        // Shares that are all 1 can average a rounding error less.
        public override bool Admits(double mean) => mean is > 0 and < 1 - 1e-9;
    }

    private sealed class GammaLog : GlmFamily
    {
        public override double Variance(double mean) => mean * mean;

        public override double Score(double response, double mean) => response / mean - 1;

        public override double Information(double mean) => 1;

        public override double Curvature(double response, double mean) => response / mean;

        public override double QuasiLikelihood(double response, double predictor, double mean) => -response / mean - predictor;
    }
}
