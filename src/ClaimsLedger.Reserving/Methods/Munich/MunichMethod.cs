using ClaimsLedger.Claims;
using static System.FormattableString;

namespace ClaimsLedger.Reserving;

/// <summary>Quarg and Mack (2004): paid and incurred developed together, each corrected for how far it is from the other.</summary>
internal sealed class MunichMethod : SegmentMethod
{
    private static readonly Assumption<TailChoice?> IncurredTail =
        TailChoice.Declare("incurredTail", "Munich's tail on incurred, where it is not the same as on paid", null);

    public override string Name => "munich";

    public override string Description => "Paid and incurred chain ladders, each corrected by the ratio between them";

    public override MethodGuide Guide =>
        new("Paid and incurred triangles", "Use it when the paid and the incurred chain ladder end far apart.");

    public override IReadOnlyList<Assumption> Assumptions { get; } =
        [.. TriangleDevelopment.Assumptions, IncurredTail, .. SigmaRules.Assumptions];

    internal override ReserveResult Estimate(ReservingData data, Basis basis, CancellationToken cancellation)
    {
        var (paid, incurred) = Fit(data, basis);
        var (paidPaths, incurredPaths) = (new double[paid.Development.Cells.Origins][], new double[paid.Development.Cells.Origins][]);
        for (var origin = 0; origin < paidPaths.Length; origin++)
            (paidPaths[origin], incurredPaths[origin]) = Project(paid, incurred, origin);

        var onPaid = ProjectedReserve.Of(data, basis, paid.Development, paidPaths);
        var onIncurred = ProjectedReserve.Of(data, basis, incurred.Development, incurredPaths);
        var (result, shown) = basis.Get(CommonAssumptions.Measure) == Measure.Paid ? (onPaid, paid) : (onIncurred, incurred);
        Note?[] overshoot = [MunichOvershoot.Of(paid, paidPaths, incurred, incurredPaths, result.Total.Reserve)];
        var workings = new MunichWorkings(paid, incurred, onPaid, onIncurred);
        return result with
        {
            ParametersOnDemand = () => workings.Parameters(shown.Development),
            WorkingsOnDemand = () => [.. workings.Exhibits()],
            Notes = [.. NotesOf(paid, paidPaths).Union(NotesOf(incurred, incurredPaths)), .. overshoot.OfType<Note>()],
        };
    }

    private static (MunichSide Paid, MunichSide Incurred) Fit(ReservingData data, Basis basis)
    {
        if (basis.Get(CommonAssumptions.Measure) is not (Measure.Paid or Measure.Incurred))
        {
            throw new RefusalException(
                RefusalCode.MissingTriangle, "munich needs the paid and incurred triangles, and [[measure]] must be one of them.");
        }

        if (basis.Get(ChosenFactor.Assumption).Any(factor => factor.Measure is null))
        {
            throw new RefusalException(
                RefusalCode.InvalidAssumption, "munich develops two triangles, so each chosen factor must name its measure in the basis.");
        }

        if (basis.Has(BenchmarkPattern.Assumption))
        {
            throw new RefusalException(
                RefusalCode.InvalidAssumption, "munich develops two triangles, so it takes no [[pattern]] or [[groupPattern]].");
        }

        var tail = TailRules.From(basis);
        var paid = TriangleDevelopment.Fit(data, basis, Measure.Paid, tail);
        var incurred = TriangleDevelopment.Fit(
            data, basis, Measure.Incurred, tail with { Choice = basis.Get(IncurredTail) ?? tail.Choice });
        paid.Pattern.Rules.RequireVolumeAverage("munich");
        var rules = SigmaRules.From(basis);
        return (new MunichSide(paid, incurred.Cells, rules), new MunichSide(incurred, paid.Cells, rules));
    }

    // The two triangles may be missing different cells, so the walk starts at the last age that both have.
    private static (double[] Paid, double[] Incurred) Project(MunichSide paid, MunichSide incurred, int origin)
    {
        var (paidCells, incurredCells) = (paid.Development.Cells, incurred.Development.Cells);
        var (p, i) = (new double[paidCells.Ages], new double[paidCells.Ages]);
        var start = Enumerable.Range(0, p.Length)
            .LastOrDefault(age => paidCells[origin, age] is not null && incurredCells[origin, age] is not null);
        (p[start], i[start]) = (paidCells[origin, start] ?? 0, incurredCells[origin, start] ?? 0);
        for (var age = start; age < p.Length - 1; age++)
        {
            p[age + 1] = paidCells[origin, age + 1] ?? paid.Next(origin, age, p[age], i[age]);
            i[age + 1] = incurredCells[origin, age + 1] ?? incurred.Next(origin, age, i[age], p[age]);
        }

        return (
            [.. p[paidCells.LatestAge(origin)..], p[^1] * paid.Development.Tail.Factor],
            [.. i[incurredCells.LatestAge(origin)..], i[^1] * incurred.Development.Tail.Factor]);
    }

    private static IEnumerable<Note> NotesOf(MunichSide side, double[][] paths)
    {
        var (triangle, steps) = (side.Development.Triangle, side.Development.Pattern.Steps);
        var measure = triangle.Measure.Name();
        foreach (var note in side.Development.Notes.Concat(side.Sigmas.Notes))
            yield return note;

        if (steps.Where((_, age) => !side.Corrects(age)).ToList() is [_, ..] plain)
        {
            yield return new(
                NoteCode.NoCorrection,
                $"The {measure} factor is not corrected from age {Note.List(plain, step => Invariant($"{step.Age}"))}, "
                + "where the ratios do not vary.");
        }

        if (side.Lambda < 0)
        {
            yield return Note.Of(
                NoteCode.NegativeLambda,
                $"The {measure} lambda is {side.Lambda:0.00}, so its correction widens the gap between paid and incurred.");
        }

        if (triangle.Origins.Where((_, origin) => paths[origin][0] >= 0 && paths[origin][^1] < 0).ToList() is [_, ..] negative)
        {
            yield return new(
                NoteCode.Unstable,
                $"The correction takes the {measure} ultimate below zero for origin {Note.List(negative, name => name)}.");
        }
    }
}
