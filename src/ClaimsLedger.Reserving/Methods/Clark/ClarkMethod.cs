using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

internal enum ClarkForm
{
    Ldf,
    CapeCod,
}

/// <summary>Clark (2003): a growth curve of two parameters in place of a factor for each age, fitted by maximum likelihood.</summary>
internal sealed class ClarkMethod : SegmentMethod
{
    // A curve without an end is followed this far, or until this little is left, and the rest falls due as a tail.
    private const int MonthsFollowed = 600;
    private const double NegligibleShare = 1e-4;

    private static readonly Assumption<GrowthShape> Shape = Assumption.Choice("growthCurve", "Clark's curve", GrowthShape.Loglogistic);

    private static readonly Assumption<ClarkForm> Form =
        Assumption.Choice("clarkForm", "A level for each origin, or one loss ratio on exposure", ClarkForm.Ldf);

    private static readonly Assumption<int?> MaxAge = Assumption.Optional(
        Assumption.WholeNumber("maxAge", "The age, in months, at which Clark's curve is cut off", 0, 1, BenchmarkPattern.OldestAge));

    public override string Name => "clark";

    public override string Description => "A loglogistic or Weibull growth curve, with its own tail and a standard error";

    public override MethodGuide Guide => new("One triangle", "Use it when the last factors are erratic, or the triangle needs a tail.");

    public override IReadOnlyList<Assumption> Assumptions { get; } =
        [CommonAssumptions.Measure, Shape, Form, MaxAge, ExposureTable.Assumption, .. CurrentLevel.Assumptions];

    internal override ReserveResult Estimate(ReservingData data, Basis basis, CancellationToken cancellation)
    {
        var triangle = TriangleDevelopment.TriangleOf(data, basis, basis.Get(CommonAssumptions.Measure));
        var cells = new DevelopmentCells(triangle);
        var exposure = basis.Get(Form) == ClarkForm.CapeCod ? LevelExposure(data, basis, triangle) : null;
        var lastAge = LastAge(basis, triangle);
        var model = new ClarkModel(cells, basis.Get(Shape), exposure, lastAge);

        if (model.Curve.DevelopedBy(triangle.Ages[0]) < 1e-12)
        {
            throw new RefusalException(
                RefusalCode.NotConverged, "The curve that fits best is a step, which has no factor from the first age.");
        }

        var development = TriangleDevelopment.On(triangle, PatternOf(model.Curve, triangle, lastAge), "growth curve");
        var expected = Array.ConvertAll(model.Ultimates, level => level * model.Curve.DevelopedBy(lastAge));
        double[] developed = [.. triangle.Ages.Select((_, age) => 1 / development.FactorToUltimate(age)!.Value), 1];
        double[][] paths =
        [
            .. expected.Select(
                (ultimate, i) => ExpectedLossMethod.ShareOfExpected(cells.Latest(i), ultimate, developed[cells.LatestAge(i)..])),
        ];
        var result = ProjectedReserve.Of(data, basis, development, paths, exposure is null ? null : expected);

        var earned = EarnedShares.Of(data, basis, triangle).Shares;
        var total = WithErrors(result.Total, model.Variance(origin => earned[origin]));
        var fit = new Fit(
            model.Curve.Shape, model.Curve.Omega, model.Curve.Theta, model.Dispersion, model.DegreesOfFreedom,
            exposure is null ? null : model.Ultimates.Sum() / exposure.Sum());
        return result with
        {
            Origins = [.. result.Origins.Select((own, i) => WithErrors(own, model.Variance(origin => origin == i ? earned[i] : 0)))],
            Total = total,
            Distribution = ReserveDistribution.FromStandardError(total.Reserve, total.StandardError!.Value),
            ParametersOnDemand = () => DevelopmentWorkings.Parameters(development, fit),
            WorkingsOnDemand = () => [ExhibitOf(fit), .. result.Workings],
            Notes = [.. result.Notes, .. exposure is null ? development.ZeroNotes() : [], .. OnTail(paths, lastAge), .. OnMisfit(model)],
        };
    }

    private static double[] LevelExposure(ReservingData data, Basis basis, Triangle triangle)
    {
        var level = CurrentLevel.Of(basis, triangle);
        return [.. ExposureTable.Of(data, basis, triangle).Select((amount, i) => amount * level.Premium[i] / level.Losses[i])];
    }

    private static double LastAge(Basis basis, Triangle triangle) => basis.Get(MaxAge) switch
    {
        null => double.PositiveInfinity,
        { } age when triangle.Ages.All(own => own <= age) => age,
        _ => throw new RefusalException(
            RefusalCode.InvalidAssumption,
            FormattableString.Invariant($"[[maxAge]] is in months, and is before the last age, {triangle.Ages[^1]}.")),
    };

    private static BenchmarkPattern PatternOf(GrowthCurve curve, Triangle triangle, double lastAge)
    {
        var whole = curve.DevelopedBy(lastAge);
        bool GoesOnAfter(int age) =>
            age < triangle.Ages[^1] || (age < Math.Min(lastAge, MonthsFollowed) && curve.DevelopedBy(age) < (1 - NegligibleShare) * whole);

        List<int> ages = [triangle.Ages[0]];
        while (GoesOnAfter(ages[^1]))
            ages.Add(ages[^1] + triangle.StepMonths);
        return new(ages.Select(age => (age, whole / curve.DevelopedBy(Math.Min(age, lastAge)))));
    }

    private static IEnumerable<Note> OnTail(double[][] paths, double lastAge)
    {
        var share = paths.Sum(path => path[^1] - path[^2]) / paths.Sum(path => path[^1] - path[0]);
        if (share > 0.25 && double.IsPositiveInfinity(lastAge))
        {
            yield return Note.Of(
                NoteCode.TailHorizon,
                $"{100 * share:0}% of the development is past the last age, where only the curve speaks. [[maxAge]] cuts it off.");
        }
    }

    private static IEnumerable<Note> OnMisfit(ClarkModel model)
    {
        if (model.CellsPastTheCurve > 0)
        {
            yield return Note.Of(
                NoteCode.LateMisfit,
                $"{model.CellsPastTheCurve} cell(s) moved where the curve expects next to nothing. The standard error leaves them out.");
        }
    }

    private static ReserveFigures WithErrors(ReserveFigures row, PredictionVariance variance) =>
        row.WithErrors(variance.Process, variance.Parameter);

    private static Exhibit ExhibitOf(Fit fit) => Exhibit.Of(
        "Growth curve",
        [fit],
        ("curve", CellKind.Text, row => row.Curve.Name()),
        ("omega", CellKind.Number, row => row.Omega),
        ("theta", CellKind.Number, row => row.Theta),
        ("dispersion", CellKind.Money, row => row.Dispersion),
        ("expectedLossRatio", CellKind.Percent, row => row.ExpectedLossRatio));

    private sealed record Fit(
        GrowthShape Curve, double Omega, double Theta, double Dispersion, int DegreesOfFreedom, double? ExpectedLossRatio);
}
