namespace ClaimsLedger.Reserving;

/// <summary>The chain ladder with its distribution-free prediction error, to ultimate and over one year.</summary>
internal sealed class MackMethod : ReservingMethod
{
    public override string Name => "mack";

    public override string Description => "The chain ladder with Mack's standard error and the one-year error";

    public override IReadOnlyList<Assumption> Assumptions { get; } =
        [.. TriangleDevelopment.Assumptions, .. SigmaRules.Assumptions, .. MackStep.Assumptions];

    public override ReserveResult Estimate(ReservingData data, Basis basis, CancellationToken cancellation)
    {
        var development = TriangleDevelopment.Fit(data, basis);
        var paths = development.Project();
        var result = ChainLadderMethod.Reserve(data, basis, development, paths);
        var sigmas = new MackSigmas(development.Pattern, SigmaRules.From(basis));
        if (!sigmas.AreKnown && !development.HasNoClaims)
        {
            Note noError = new("no-sigma", "No age has two link ratios, so there is no standard error. --last-sigma would give one.");
            return result with { Notes = [.. result.Notes, noError] };
        }

        var model = new MackModel(development.Pattern, MackStep.Of(development, sigmas, basis), paths);
        var (ultimate, oneYear) = (model.ToUltimate(), model.OverYears(1));
        var workings = new MackWorkings(development, sigmas, model);
        return result with
        {
            Origins = [.. result.Origins.Select((figures, i) => WithErrors(figures, ultimate.Origins[i], oneYear.Origins[i]))],
            Total = WithErrors(result.Total, ultimate.Total, oneYear.Total),
            Distribution = ReserveDistribution.FromStandardError(result.Total.Reserve, ultimate.Total.Error),
            ParametersOnDemand = workings.Parameters,
            WorkingsOnDemand = () => [.. result.Workings, .. workings.Exhibits()],
            Notes = [.. result.Notes, .. sigmas.Notes],
        };
    }

    private static ReserveFigures WithErrors(ReserveFigures row, PredictionVariance ultimate, PredictionVariance oneYear) => row with
    {
        StandardError = ultimate.Error,
        ProcessError = Math.Sqrt(ultimate.Process),
        ParameterError = Math.Sqrt(ultimate.Parameter),
        OneYearError = oneYear.Error,
    };
}
