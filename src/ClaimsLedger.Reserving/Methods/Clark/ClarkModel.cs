using ClaimsLedger.Claims;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace ClaimsLedger.Reserving;

/// <summary>
/// Clark (2003): each increment is over-dispersed Poisson about a level times the growth of a curve. In the LDF form each origin has
/// a level, and in the Cape Cod form all share one loss ratio. Given the curve, the best levels are known, so the likelihood is
/// searched over the curve's two parameters alone.
/// </summary>
internal sealed class ClarkModel
{
    // Of the central differences, on the logarithms of omega and theta.
    private const double Nudge = 1e-3;

    private readonly DevelopmentCells cells;
    private readonly GrowthShape shape;
    private readonly double[]? exposure;
    private readonly double lastAge;
    private readonly int[] origins;
    private readonly Increment[] increments;
    private readonly Vector<double> best;
    private readonly Matrix<double> information;

    /// <param name="exposure">Null for the LDF form.</param>
    /// <param name="lastAge">Development stops at this age, which may be infinite.</param>
    /// <exception cref="RefusalException">There are too few cells, or no curve fits them.</exception>
    public ClarkModel(DevelopmentCells cells, GrowthShape shape, double[]? exposure, double lastAge)
    {
        (this.cells, this.shape, this.exposure, this.lastAge) = (cells, shape, exposure, lastAge);
        origins = [.. Enumerable.Range(0, cells.Origins).Where(origin => (exposure?[origin] ?? cells.Latest(origin)) > 0)];
        increments = [.. origins.SelectMany(IncrementsOf)];
        DegreesOfFreedom = increments.Length - 2 - (exposure is null ? origins.Length : 1);
        var losses = origins.Sum(cells.Latest);
        if (DegreesOfFreedom < 1 || losses <= 0)
        {
            throw new RefusalException(
                RefusalCode.TooLittleHistory,
                "clark needs losses above zero, in more cells than it has parameters. Use a shorter [[grain]].");
        }

        best = Search(losses);
        information = Information(best);
        // The search stops when the likelihood is flat, and Newton's steps give the last digits.
        for (var step = 0; step < 2; step++)
        {
            RequirePeak();
            best += information.Solve(Gradient(LogLikelihood, best));
            information = Information(best);
        }

        RequirePeak();
        Curve = CurveAt(best);
        Ultimates = UltimatesOn(Curve);
        var fits = increments.Select(cell => (Cell: cell, Fitted: Fitted(cell, Curve, Ultimates)))
            .ToLookup(fit => IsPastTheCurve(fit.Cell, fit.Fitted));
        CellsPastTheCurve = fits[true].Count();
        Dispersion = fits[false].Sum(fit => Math.Pow(fit.Cell.Amount - fit.Fitted, 2) / fit.Fitted)
            / Math.Max(1, DegreesOfFreedom - CellsPastTheCurve);
    }

    public GrowthCurve Curve { get; }

    /// <summary>Each origin's expected losses, were the curve to run to its end.</summary>
    public double[] Ultimates { get; }

    /// <summary>Sigma squared: the variance of an increment over its mean.</summary>
    public double Dispersion { get; }

    public int DegreesOfFreedom { get; }

    /// <summary>
    /// They moved where the curve expects next to nothing. One such residual would be all of the dispersion, so they are left out.
    /// </summary>
    public int CellsPastTheCurve { get; }

    /// <summary>Of a weighted sum of the origins' development. The parameter part is by the delta method.</summary>
    public PredictionVariance Variance(Func<int, double> weightOf)
    {
        var reserves = Reserves(Curve, weightOf);
        var ofLevels = exposure is null
            ? origins.Sum(origin => reserves[origin] * reserves[origin] / cells.Latest(origin))
            : Math.Pow(reserves.Sum(), 2) / origins.Sum(cells.Latest);
        var slope = Gradient(at => Reserves(CurveAt(at), weightOf).Sum(), best);
        return new(Dispersion * reserves.Sum(), Dispersion * (ofLevels + slope * information.Solve(slope)));
    }

    private static Vector<double> Along(int axis) => Vector<double>.Build.Dense(2, i => i == axis ? Nudge : 0);

    private static Vector<double> Gradient(Func<Vector<double>, double> function, Vector<double> at) =>
        Vector<double>.Build.Dense(2, axis => (function(at + Along(axis)) - function(at - Along(axis))) / (2 * Nudge));

    private static double Fitted(Increment cell, GrowthCurve curve, double[] ultimates) =>
        Math.Max(ultimates[cell.Origin] * (curve.DevelopedBy(cell.To) - curve.DevelopedBy(cell.From)), 1e-12 * ultimates[cell.Origin]);

    private bool IsPastTheCurve(Increment cell, double fitted) =>
        fitted < 1e-4 * Ultimates[cell.Origin] && Math.Abs(cell.Amount) > 100 * fitted;

    private void RequirePeak()
    {
        if (!(information[0, 0] > 0 && information.Determinant() > 0 && best.AbsoluteMaximum() < 10))
            throw NoCurve();
    }

    private RefusalException NoCurve() => new(
        RefusalCode.NotConverged,
        $"No {shape.Name()} curve fits the {cells.Triangle.Measure.Name()} triangle: it does not rise and level off. "
        + "Try the other [[growthCurve]], or [[method]] chain-ladder.");

    private Vector<double> Search(double losses)
    {
        var objective = ObjectiveFunction.Value(at => LogLikelihood(at) is var value && double.IsFinite(value) ? -value / losses : 1e100);
        var start = Vector<double>.Build.Dense([0.3, Math.Log(cells.Triangle.Ages[^1] / 4.0)]);
        try
        {
            return NelderMeadSimplex.Minimum(objective, start, Vector<double>.Build.Dense(2, 0.5), 1e-13, 2_000).MinimizingPoint;
        }
        catch (MaximumIterationsException)
        {
            throw NoCurve();
        }
    }

    private Matrix<double> Information(Vector<double> at) => Matrix<double>.Build.DenseOfColumnVectors(
        Enumerable.Range(0, 2)
            .Select(axis => (Gradient(LogLikelihood, at - Along(axis)) - Gradient(LogLikelihood, at + Along(axis))) / (2 * Nudge)));

    private GrowthCurve CurveAt(Vector<double> at) => new(shape, Math.Exp(at[0]), Math.Exp(at[1]), (int)cells.Triangle.Shape.Grain);

    private int AgeOf(int origin) => cells.Triangle.Ages[cells.LatestAge(origin)];

    // At the best levels the fitted amounts sum to the actual ones, so that term of the likelihood is constant.
    private double LogLikelihood(Vector<double> at)
    {
        var curve = CurveAt(at);
        var ultimates = UltimatesOn(curve);
        return increments.Sum(cell => cell.Amount * Math.Log(Fitted(cell, curve, ultimates)));
    }

    private double[] UltimatesOn(GrowthCurve curve)
    {
        double ByItself(int origin) => Math.Max(0, cells.Latest(origin)) / curve.DevelopedBy(AgeOf(origin));

        if (exposure is null)
            return [.. Enumerable.Range(0, cells.Origins).Select(ByItself)];
        var lossRatio = origins.Sum(cells.Latest) / origins.Sum(origin => exposure[origin] * curve.DevelopedBy(AgeOf(origin)));
        return Array.ConvertAll(exposure, amount => lossRatio * amount);
    }

    private double[] Reserves(GrowthCurve curve, Func<int, double> weightOf)
    {
        double ToCome(int origin) => curve.DevelopedBy(lastAge) - curve.DevelopedBy(AgeOf(origin));

        return [.. UltimatesOn(curve).Select((level, origin) => weightOf(origin) * level * ToCome(origin))];
    }

    /// <summary>From each known cell to the next, so that missing cells leave one longer increment.</summary>
    private IEnumerable<Increment> IncrementsOf(int origin)
    {
        var (from, before) = (0, 0.0);
        for (var age = 0; age < cells.Ages; age++)
        {
            if (cells[origin, age] is not { } amount)
                continue;
            yield return new(origin, from, cells.Triangle.Ages[age], amount - before);
            (from, before) = (cells.Triangle.Ages[age], amount);
        }
    }

    private readonly record struct Increment(int Origin, int From, int To, double Amount);
}
