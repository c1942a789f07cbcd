using ClaimsLedger.Claims;
using static System.FormattableString;

namespace ClaimsLedger.Reserving;

/// <summary>
/// The over-dispersed Poisson bootstrap of England and Verrall (2002). The reserve is the chain ladder's; the mean,
/// errors and quantiles are simulated.
/// </summary>
internal sealed class BootstrapMethod : SegmentMethod
{
    // An exponential distribution, which is skewed enough for any reserve, has a quarter.
    private const double DominatedShare = 0.35;

    public override string Name => "bootstrap";

    public override string Description => "The chain ladder's distribution, by resampling over-dispersed Poisson residuals";

    public override MethodGuide Guide =>
        new("One triangle", "Use it when the chain ladder needs quantiles. On real run-off its range is too narrow.");

    public override IReadOnlyList<Assumption> Assumptions { get; } = [.. TriangleDevelopment.Assumptions, .. BootstrapRules.Assumptions];

    internal override ReserveResult Estimate(ReservingData data, Basis basis, CancellationToken cancellation)
    {
        var development = TriangleDevelopment.Fit(data, basis);
        development.Pattern.Rules.RequireVolumeAverage(Name);
        if (development.Pattern.Steps.Any(step => step.Source == FactorSource.Chosen))
        {
            throw new RefusalException(
                RefusalCode.InvalidAssumption,
                "bootstrap refits every factor in each draw, so it takes no chosen [[factors]], [[pattern]] or [[groupPattern]].");
        }

        var paths = development.Project();
        var result = ChainLadderMethod.Reserve(data, basis, development, paths);
        var (model, rules) = (new OdpModel(development), BootstrapRules.From(basis));
        if (model.DegreesOfFreedom <= 0)
        {
            Note noError = new(
                NoteCode.NoResiduals,
                "The model has as many parameters as the triangle has cells that moved, so there is nothing to resample.");
            return result with { Notes = [.. result.Notes, noError] };
        }

        var earned = EarnedShares.Of(data, basis, development.Triangle).Shares;
        var run = BootstrapRun.Simulate(model, paths, [.. result.Origins.Select(origin => origin.Reserve)], earned, rules, cancellation);

        var (ultimate, oneYear) = (ReserveDistribution.FromSortedDraws(run.Totals), ReserveDistribution.FromSortedDraws(run.OneYearTotals));
        var error = SimulationError.Of(run.Totals, ultimate);
        var probabilities = basis.Get(CommonAssumptions.Quantiles);
        var workings = new BootstrapWorkings(model, paths, rules, error, run.OriginDraws, oneYear.Quantiles(probabilities));
        return result with
        {
            Origins = [.. result.Origins.Select((figures, origin) => run.Describe(figures, origin, probabilities))],
            Total = result.Total with
            {
                Mean = ultimate.Mean,
                StandardError = ultimate.StandardDeviation,
                OneYearError = oneYear.StandardDeviation,
            },
            Distribution = ultimate,
            ParametersOnDemand = workings.Parameters,
            WorkingsOnDemand = () => [.. result.Workings, .. workings.Exhibits()],
            Notes = [.. result.Notes, .. Instability(model, paths, rules.Seed, ultimate, error), .. NotesOf(model)],
        };
    }

    /// <summary>A ratio whose divisor can come near zero has no variance, so no number of draws would settle its estimate.</summary>
    private static IEnumerable<Note> Instability(
        OdpModel model, double[][] paths, int seed, ReserveDistribution draws, SimulationError error)
    {
        var ages = model.Development.Triangle.Ages;
        var cause = error.ExtremeShare > DominatedShare
            ? Invariant($"A few draws dominate: 1% of them make {error.ExtremeShare * 100:0}% of the variance.")
            : model.FragileAge() is { } age
                ? Invariant($"A few draws can dominate: the factor from age {ages[age]} divides by a sum that can come near zero.")
                : null;
        if (cause is null)
            yield break;
        var analytic = new OdpAnalyticError(model, paths).OfTotal();
        yield return new(
            NoteCode.UnstableMoments,
            Invariant($"{cause} The draws give a standard error of {draws.StandardDeviation:N0}, and the model's formula {analytic:N0}. ")
            + Invariant($"With seed {seed}, the simulation error is {error.Mean:N0} on the mean and {error.StandardError:N0} on the ")
            + "standard error, and another seed may move them by more. Rely on the central quantiles or the formula.");
    }

    private static IEnumerable<Note> NotesOf(OdpModel model)
    {
        var cells = model.Development.Cells;
        if (cells.Where((origin, age, _) => model.Fitted[origin][age] < 0) is [_, ..] negative)
        {
            yield return new(
                NoteCode.NegativeFitted, $"A fitted increment below zero is given the variance of its size: {cells.Name(negative)}.");
        }

        if (model.Unexplained.Count > 0)
        {
            yield return new(
                NoteCode.NoResidual,
                $"A cell that moved where the fitted increment is zero has no residual: {cells.Name(model.Unexplained)}.");
        }

        if (model.Development.Tail.Factor != 1)
        {
            yield return new(
                NoteCode.FixedTail, "The tail factor is the same in every draw, so the error in estimating it is not included.");
        }
    }
}
