namespace ClaimsLedger.Reserving;

internal static class DynamicAssumptions
{
    private const double LargestAmount = 1e15;

    public static Assumption<IReadOnlyList<string?>> Covariates { get; } =
        Assumption.ListOf(Assumption.Text("covariates", "Claim attributes that enter the dynamic model, as they stood at the report"));

    public static Assumption<double?> LargeThreshold { get; } = Assumption.Optional(
        Assumption.Number("largeThreshold", "The rise in a claim's incurred above which the Pareto tail holds", 0, 0.01, LargestAmount));

    public static Assumption<bool> BootstrapClaims { get; } =
        Assumption.Switch("bootstrapClaims", "Resample the claims and refit for each simulation, for parameter error", fallback: true);

    public static IReadOnlyList<Assumption> All { get; } =
    [
        Covariates, LargeThreshold, CommonAssumptions.DevelopBeyond, ViewAssumptions.Retention, ViewAssumptions.Limit,
        ViewAssumptions.Net, BootstrapClaims, CommonAssumptions.Simulations, CommonAssumptions.Seed,
    ];
}
