namespace ClaimsLedger.Reserving;

/// <summary>The curves of Boor (2006). Each is a straight line after a transformation of the factor f of period t.</summary>
internal enum TailCurve
{
    /// <summary>ln(f - 1) on t.</summary>
    Exponential,

    /// <summary>The inverse power curve: ln(f - 1) on ln t.</summary>
    Sherman,

    /// <summary>ln ln(f / (f - 1)) on ln t.</summary>
    Weibull,

    /// <summary>ln ln f on t.</summary>
    Power,
}

/// <summary>A curve fitted to a pattern's factors.</summary>
/// <param name="Points">Each factor above one that was in the fitting range, with its period counted from 1.</param>
internal sealed record TailFit(TailCurve Curve, double Intercept, double Slope, IReadOnlyList<(int Period, double Factor)> Points)
{
    /// <summary>The factors fall towards one. A slope within rounding of zero is flat.</summary>
    public bool Decays => (Curve == TailCurve.Weibull ? Slope : -Slope) > 1e-9;

    /// <summary>Taken on the factors themselves, so that the curves can be compared. Null if the factors are all equal.</summary>
    public double? RSquared
    {
        get
        {
            var mean = Points.Average(point => point.Factor);
            var explained = 1 - Points.Sum(p => Math.Pow(p.Factor - FactorAt(p.Period), 2)) / Points.Sum(p => Math.Pow(p.Factor - mean, 2));
            return double.IsFinite(explained) ? explained : null;
        }
    }

    /// <summary>Null for fewer than two points.</summary>
    public static TailFit? Of(TailCurve curve, IReadOnlyList<(int Period, double Factor)> points) =>
        StraightLine.Through(points.Select(point => (Time(curve, point.Period), Straightened(curve, point.Factor)))) is { } line
            ? new(curve, line.Intercept, line.Slope, points)
            : null;

    public double FactorAt(int period)
    {
        var y = Math.Exp(Intercept + Slope * Time(Curve, period));
        return Curve switch
        {
            TailCurve.Weibull => 1 / (1 - Math.Exp(-y)),
            TailCurve.Power => Math.Exp(y),
            _ => 1 + y,
        };
    }

    /// <summary>
    /// The product of the factors so far, for each of <paramref name="periods"/> after the period <paramref name="last"/>.
    /// </summary>
    public double[] Growth(int last, int periods)
    {
        var product = 1.0;
        return [.. Enumerable.Range(last + 1, periods).Select(period => product *= FactorAt(period))];
    }

    private static double Time(TailCurve curve, int period) => curve is TailCurve.Sherman or TailCurve.Weibull ? Math.Log(period) : period;

    private static double Straightened(TailCurve curve, double factor) => Math.Log(curve switch
    {
        TailCurve.Weibull => Math.Log(factor / (factor - 1)),
        TailCurve.Power => Math.Log(factor),
        _ => factor - 1,
    });
}
