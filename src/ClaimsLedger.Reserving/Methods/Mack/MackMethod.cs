namespace ClaimsLedger.Reserving;

/// <summary>The chain ladder with its distribution-free prediction error, to ultimate and over one year.</summary>
internal sealed class MackMethod : SegmentMethod
{
    public override string Name => "mack";

    public override string Description => "The chain ladder with Mack's standard error and the one-year error";

    public override MethodGuide Guide =>
        new("One triangle", "Use it when the chain ladder needs a standard error. On real run-off its range is too narrow.");

    public override IReadOnlyList<Assumption> Assumptions { get; } =
        [.. TriangleDevelopment.Assumptions, .. SigmaRules.Assumptions, .. MackStep.Assumptions];

    internal override ReserveResult Estimate(ReservingData data, Basis basis, CancellationToken cancellation)
    {
        var development = TriangleDevelopment.Fit(data, basis);
        var earned = EarnedShares.Of(data, basis, development.Triangle).Shares;
        var (paths, sigmas, model) = Fit(development, basis, earned);
        var result = ChainLadderMethod.Reserve(data, basis, development, paths);
        if (!sigmas.AreKnown && !development.HasNoClaims)
        {
            Note noError =
                new(NoteCode.NoSigma, "No age has two link ratios, so there is no standard error. [[lastSigma]] would give one.");
            return result with { Notes = [.. result.Notes, noError] };
        }

        var (ultimate, oneYear) = (model.ToUltimate(), model.OverYears(1));
        var origins = new ReserveFigures[paths.Length];
        for (var i = 0; i < origins.Length; i++)
            origins[i] = WithErrors(result.Origins[i], ultimate.Origins[i], oneYear.Origins[i]);

        // Fitting again to show the workings costs less than keeping the fits of hundreds of segments alive.
        // It is from the triangle, since a live portfolio will have moved on by then.
        var (triangle, segment) = (development.Triangle, data.Segment);
        return result with
        {
            Origins = origins,
            Total = WithErrors(result.Total, ultimate.Total, oneYear.Total),
            Distribution = ReserveDistribution.FromStandardError(result.Total.Reserve, ultimate.Total.Error),
            ParametersOnDemand = () => WorkingsOf(triangle, segment, basis, earned).Parameters(),
            WorkingsOnDemand = () => [.. WorkingsOf(triangle, segment, basis, earned).Exhibits()],
            Notes = [.. result.Notes, .. sigmas.Notes],
        };
    }

    private static (double[][] Paths, MackSigmas Sigmas, MackModel Model) Fit(
        TriangleDevelopment development, Basis basis, IReadOnlyList<double> earned)
    {
        var (paths, sigmas) = (development.Project(), new MackSigmas(development.Pattern, SigmaRules.From(basis)));
        return (paths, sigmas, new MackModel(development.Pattern, MackStep.Of(development, sigmas, basis), paths, earned));
    }

    private static MackWorkings WorkingsOf(Triangle triangle, string? segment, Basis basis, IReadOnlyList<double> earned)
    {
        var development = TriangleDevelopment.Fit(triangle, segment, basis, TailRules.From(basis));
        var (_, sigmas, model) = Fit(development, basis, earned);
        return new(development, sigmas, model);
    }

    private static ReserveFigures WithErrors(ReserveFigures row, PredictionVariance ultimate, PredictionVariance oneYear) =>
        row.WithErrors(ultimate.Process, ultimate.Parameter) with { OneYearError = oneYear.Error };
}
