namespace ClaimsLedger.Reserving;

/// <summary>How the errors of a fit move a liability.</summary>
/// <param name="Leverage">That of a past residual, by state and age.</param>
/// <param name="Shared">The effect of one standard error in each thing that all claims share, such as a trend.</param>
internal sealed record Sensitivity(double[][] Leverage, double[] Shared);

/// <summary>
/// The error that a reserve has from being fitted on a sample, by the delta method. A past claim-month moves the reserve by
/// its residual times its leverage: the sizes still to pass through its state and age, over those that the rates there
/// were fitted on. The residuals are uncorrelated, so the variance is a sum of squares.
/// </summary>
internal sealed class ParameterError(MultiStateModel model, ValuationTime time)
{
    // The error of the face value itself, as a share of it, in so far as it stands in for experience.
    private const double FaceValueError = 0.3;
    private const int SharedErrors = 9;

    private readonly FittedChain chain = model.Chain;
    private readonly double[][] squaredResiduals = model.Residuals.Squares;

    /// <summary>The variance of each liability, and of their total, which is more than the sum because they share the rates.</summary>
    public (double[] Each, double Total) Variances(IReadOnlyList<Sensitivity> liabilities)
    {
        var (each, total) = (new double[liabilities.Count], NoSensitivity());
        foreach (var (i, sensitivity) in liabilities.Index())
        {
            each[i] = Variance(sensitivity);
            foreach (var (sum, part) in total.Leverage.Append(total.Shared).Zip(sensitivity.Leverage.Append(sensitivity.Shared)))
                Vectors.AddScaled(sum, part, 1);
        }

        return (each, Variance(total));
    }

    /// <param name="payments">Each liability's, by months ahead.</param>
    public Sensitivity[] SensitivitiesOf(Liability[] liabilities, double[][] payments)
    {
        var exposures = Array.ConvertAll(liabilities, liability => new FutureExposure(chain, liability, NoSensitivity().Leverage));

        // An age's steps are fetched from memory once for all the liabilities, which is most of the time that this takes.
        for (var age = 0; age < chain.Horizon; age++)
        {
            foreach (var exposure in exposures)
                exposure.Pass(age);
        }

        return [.. exposures.Select((exposure, i) => SensitivityOf(liabilities[i], payments[i], exposure))];
    }

    private Sensitivity SensitivityOf(Liability liability, double[] payments, FutureExposure exposure)
    {
        var (atFaceValue, unseen) = (exposure.AtFaceValue, exposure.Unseen);
        double[] systemic = SystemicError.IsWanted(model)
            ? [SystemicError.OfInflation(payments, time), SystemicError.OfAdequacy(model, liability), SystemicError.OfTail(unseen)]
            : [0, 0, 0];
        double[] shared =
        [
            YearsOfTrend(liability, payments) * model.Inflation.Uncertainty,
            liability.DevelopmentLag * model.Development.StandardError,
            liability.LevelError,
            liability.Unreported.Mean * Math.Sqrt(Math.Max(0, model.Unreported.Pattern?.RelativeVariance ?? 0)),
            atFaceValue * chain.Face.ClosingRate * FaceValueError,
            liability.CatastropheError,
            .. systemic,
        ];
        return new(exposure.Finish(), shared);
    }

    // The calendar trend acts from the middle of the data until an amount is fixed, by its payment or by an estimate.
    private double YearsOfTrend(Liability liability, double[] payments)
    {
        var paid = payments.Sum(Math.Abs);
        var term = paid > 0 ? payments.Select((amount, ahead) => Math.Abs(amount) * time.YearsTo(ahead)).Sum() / paid : 0;
        var reported = liability.Reported.Mean;
        var neverEstimated = reported > 0 ? Math.Clamp(liability.Unestimated / reported, 0, 1) : 0;
        return (liability.Unestimated + liability.Unreported.Mean) * model.Inflation.Trend.MeanLag
            + (liability.Unestimated + liability.Unreported.Mean * neverEstimated) * term;
    }

    private Sensitivity NoSensitivity() =>
        new(Array.ConvertAll(squaredResiduals, ages => new double[ages.Length]), new double[SharedErrors]);

    private double Variance(Sensitivity sensitivity)
    {
        var variance = sensitivity.Shared.Sum(error => error * error);
        foreach (var (leverage, squares) in sensitivity.Leverage.Zip(squaredResiduals))
        {
            for (var age = 0; age < squares.Length; age++)
                variance += leverage[age] * leverage[age] * squares[age];
        }

        return variance;
    }
}
