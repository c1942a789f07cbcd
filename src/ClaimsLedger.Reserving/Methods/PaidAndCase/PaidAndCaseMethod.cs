using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>
/// One Gaussian model of payments and case reserves, in which case reserves foresee later payments, case adequacy and the speed
/// of settlement drift, and neighbouring origins share a level. Its steps are numbered as in docs/methods/paid-and-case.md.
/// </summary>
internal sealed class PaidAndCaseMethod : SegmentMethod
{
    public const string MethodName = "paid-and-case";

    public override string Name => MethodName;

    public override string Description => "Payments and case reserves in one model, with a range that held on real run-off";

    public override MethodGuide Guide =>
        new("A paid triangle, and incurred if known", "Use it first on triangles, above all when you need a range.");

    public override IReadOnlyList<Assumption> Assumptions { get; } =
        [ExposureTable.Assumption, .. CurrentLevel.Assumptions, .. TailRules.Assumptions];

    public override bool HasTestedRange => true;

    internal override ReserveResult Estimate(ReservingData data, Basis basis, CancellationToken cancellation)
    {
        var notes = new List<Note>();
        var (paid, incurred) = (data.GetTriangle(Measure.Paid, basis), data.FindTriangle(Measure.Incurred, basis));
        if (paid.Values.Concat(incurred?.Values ?? []).All(row => row.All(cell => cell is null or 0)))
            return NothingToPay(data, basis);

        var usable = Usable(paid, incurred, notes);
        var triangles = new YearlyTriangles(paid, usable, PremiumOf(data, basis, paid, notes));
        var tail = TailRules.From(basis);
        if (ChosenTail.Of(basis, data.Segment, (usable ?? paid).Measure) is { } chosen)
            tail = tail with { Choice = new(chosen.Factor, null) };
        var forecast = new PaidAndCaseForecast(triangles, tail, cancellation);
        var whole = forecast.Result(paid, incurred) with
        {
            Notes = [.. notes, .. PatternNotes.OfTriangle(new DevelopmentCells(paid)), .. forecast.Tail.Notes],
        };
        var earned = EarnedShares.Of(data, basis, paid);
        var result = forecast.WithErrors(earned.Apply(whole), earned.Shares);
        var workings = new PaidAndCaseWorkings(data, basis, triangles, forecast, result);
        return result with
        {
            ParametersOnDemand = workings.Parameters,
            WorkingsOnDemand = () => [.. workings.Exhibits()],
            Notes = [.. result.Notes, .. workings.Notes(result.Total.StandardError!.Value)],
        };
    }

    private static ReserveResult NothingToPay(ReservingData data, Basis basis)
    {
        var development = TriangleDevelopment.Fit(data, basis.Without(TriangleDevelopment.OfPattern), Measure.Paid, new(TailChoice.None));
        var zeros = ChainLadderMethod.Reserve(data, basis, development, development.Project());
        ReserveFigures[] origins = [.. zeros.Origins.Select(origin => origin with { CaseAtLastAge = 0, StandardError = 0 })];
        var certain = ReserveDistribution.FromMoments(0, 0, 0);
        return zeros with { Origins = origins, Total = ReserveFigures.Sum(origins), Distribution = certain };
    }

    /// <summary>Incurred that is blank, zero or the same as paid throughout holds no case reserves, and would mislead the model.</summary>
    private static Triangle? Usable(Triangle paid, Triangle? incurred, List<Note> notes)
    {
        var pairs = paid.Values.Zip(incurred?.Values ?? [], Enumerable.Zip).SelectMany(row => row).ToList();
        if (pairs.Exists(cell => cell.Second is not (null or 0) && cell.Second != cell.First))
            return incurred;
        notes.Add(new(NoteCode.PaidAlone, "There are no case reserves, so it is fitted on paid alone, which is less accurate."));
        return null;
    }

    private static double[]? PremiumOf(ReservingData data, Basis basis, Triangle paid, List<Note> notes)
    {
        if (ExposureTable.Find(data, basis, paid) is not { } given)
        {
            return basis.Get(CurrentLevel.RateChanges).Count > 0
                ? throw new RefusalException(RefusalCode.MissingExposure, "[[rateChanges]] needs premium. Give [[exposure]] FILE.")
                : null;
        }

        if (paid.Origins.Where((_, i) => given[i] is null).ToList() is [_, ..] lacking)
        {
            notes.Add(new(NoteCode.PremiumUnused, $"There is no premium for origin {Note.List(lacking, name => name)}, so none is used."));
            return null;
        }

        var level = CurrentLevel.Of(basis, paid);
        return [.. given.Select((amount, i) => (double)amount!.Value * level.Premium[i] / level.Losses[i])];
    }
}
