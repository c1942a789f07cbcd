using ClaimsLedger.Claims;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace ClaimsLedger.Reserving;

/// <summary>
/// Orr's least squares (section 6.2), on the open and finalised counts that each age's counts predict for the next. The
/// predictions are linear in an origin's ultimate, so that has a closed form, and only the forces are searched for.
/// </summary>
internal sealed class CountLeastSquares
{
    private const double Tolerance = 1e-13;
    private const int MostEvaluations = 2_000;

    private readonly CountHistory history;
    private readonly LossTiming timing;

    /// <param name="voidShare">Of the claims finalised so far. It splits the force of finalisation, unless the basis does.</param>
    /// <exception cref="RefusalException">The counts do not determine the forces.</exception>
    public CountLeastSquares(CountHistory history, LossTiming timing, double voidShare, Basis basis, CancellationToken cancellation)
    {
        (this.history, this.timing) = (history, timing);
        var (reporting, settlement) = (basis.Get(ClaimCountAssumptions.ReportingRate), basis.Get(ClaimCountAssumptions.SettlementRate));
        var voiding = basis.Get(ClaimCountAssumptions.VoidRate);
        if (voiding is null && voidShare == 1)
        {
            throw new RefusalException(
                RefusalCode.NoSettlements, "Every finalised claim is void, so there is no force of settlement. Give [[voidRate]].");
        }

        Start = StartingForces.Of(history, timing.MeanLossYears);
        List<double> free = [];
        if (reporting is null)
            free.Add(Math.Log(Start.Reporting));
        if (settlement is null)
            free.Add(Math.Log(Start.Settlement));
        Forces = Complete(free.Count == 0 ? [] : Search([.. free], logs => SumOfSquares(Complete(logs)), cancellation));
        if (reporting is null && Forces.Reporting <= 10 * Forces.Weakest)
        {
            throw new RefusalException(
                RefusalCode.NoReportingRate,
                "Reporting shows no sign of slowing with age, so there is no end to it in sight. Give [[reportingRate]].");
        }

        Forces Complete(double[] logs)
        {
            var b = settlement ?? Bounded(logs[^1]);
            return new(reporting ?? Bounded(logs[0]), b, voiding ?? b * voidShare / (1 - voidShare));
        }
    }

    public Forces Start { get; }

    public Forces Forces { get; }

    public double Ultimate(int origin) => Fit(origin, Forces).Ultimate;

    public double SumOfSquares(Forces forces) => Enumerable.Range(0, history.Origins).Sum(origin => Fit(origin, forces).SumOfSquares);

    private static double Bounded(double log) => Math.Clamp(Math.Exp(log), Forces.Weakest, Forces.Strongest);

    private double[] Search(double[] start, Func<double[], double> misfit, CancellationToken cancellation)
    {
        if (Enumerable.Range(0, history.Origins).All(origin => history[origin].Count < 2 || history.Latest(origin).Reported == 0))
        {
            throw new RefusalException(
                RefusalCode.NoDevelopment,
                "No origin with claims is known at two ages. "
                + "Use a shorter [[developmentGrain]], or give [[reportingRate]] and [[settlementRate]].");
        }

        // The simplex stops on a relative change, which an exact fit would never show without the 1.
        var objective = ObjectiveFunction.Value(logs =>
        {
            cancellation.ThrowIfCancellationRequested();
            return 1 + misfit(logs.ToArray());
        });
        try
        {
            // A simplex can collapse short of the minimum, so it starts afresh from where it stopped, as Orr's did.
            return Minimum(Minimum(Vector<double>.Build.Dense(start))).ToArray();
        }
        catch (MaximumIterationsException e)
        {
            throw new RefusalException(
                RefusalCode.NotConverged, "The least squares fit did not settle. Give [[reportingRate]] or [[settlementRate]].", e);
        }

        Vector<double> Minimum(Vector<double> from) => NelderMeadSimplex
            .Minimum(objective, from, Vector<double>.Build.Dense(from.Count, 0.3), Tolerance, MostEvaluations).MinimizingPoint;
    }

    private (double Ultimate, double SumOfSquares) Fit(int origin, Forces forces)
    {
        var profile = timing.Profile(origin, forces);
        List<(double PerClaim, double Observed)> equations = [];
        CountObservation before = default;
        foreach (var after in history[origin])
        {
            var (toOpen, toFinalised, closes) = profile.Between(before.Years, after.Years);
            equations.Add((toOpen, after.Open - before.Open * (1 - closes) + before.Reported * toOpen));
            equations.Add((toFinalised, after.Finalised - before.Finalised - before.Open * closes + before.Reported * toFinalised));
            before = after;
        }

        var weight = equations.Sum(e => e.PerClaim * e.PerClaim);
        var ultimate = weight > 0 ? equations.Sum(e => e.PerClaim * e.Observed) / weight : before.Reported;
        return (ultimate, equations.Sum(e => Math.Pow(e.Observed - ultimate * e.PerClaim, 2)));
    }
}
