namespace ClaimsLedger.Reserving;

/// <summary>One step of Mack's model: a factor, the sigma of its link ratios, and its own standard error.</summary>
internal readonly record struct MackStep(double Factor, double Sigma, double FactorError)
{
    private static readonly Assumption<double?> TailSigma =
        Assumption.Optional(Assumption.Number("tailSigma", "The sigma of the tail, in place of an estimate", 0, 0, 1e15));

    private static readonly Assumption<double?> TailError =
        Assumption.Optional(Assumption.Number("tailError", "The standard error of the tail factor, in place of an estimate", 0, 0, 100));

    public static IReadOnlyList<Assumption> Assumptions { get; } = [TailSigma, TailError];

    /// <summary>A step for each age of the pattern, and then one for the tail.</summary>
    public static MackStep[] Of(TriangleDevelopment development, MackSigmas sigmas, Basis basis)
    {
        // Only a zero is ever carried through an undefined factor, so any number serves for it.
        MackStep[] steps =
            [.. development.Pattern.Steps.Select((step, age) => new MackStep(step.Factor ?? 1, sigmas[age], sigmas.FactorError(age)))];
        var tail = development.Tail.Factor == 1 ? new MackStep(1, 0, 0) : OfTail(development.Tail, steps);
        return [.. steps, tail with { Sigma = basis.Get(TailSigma) ?? tail.Sigma, FactorError = basis.Get(TailError) ?? tail.FactorError }];
    }

    /// <summary>
    /// Mack (1999): the tail is as uncertain as an ordinary factor of its size would be. The exponential curve says at
    /// what age that is. Where the factors do not decay, the tail is taken to be like the last of them.
    /// </summary>
    private static MackStep OfTail(DevelopmentTail tail, MackStep[] steps)
    {
        var curve = tail.Fits.FirstOrDefault(fit => fit is { Curve: TailCurve.Exponential, Decays: true });
        var sigmas = StraightLine.LogLinear(steps.Select(step => (double?)step.Sigma));
        var errors = StraightLine.LogLinear(steps.Select(step => (double?)step.FactorError));
        if (curve is null || sigmas is null || errors is null)
            return steps.LastOrDefault() with { Factor = tail.Factor };

        // A line that rises is not followed past the data.
        var period = Math.Max(1, (Math.Log(Math.Abs(tail.Factor - 1)) - curve.Intercept) / curve.Slope);
        double At(StraightLine line) => Math.Exp(line[line.Slope > 0 ? Math.Min(period, steps.Length) : period]);
        return new(tail.Factor, At(sigmas), At(errors));
    }
}
