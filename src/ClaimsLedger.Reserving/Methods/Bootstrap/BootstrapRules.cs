namespace ClaimsLedger.Reserving;

internal sealed record BootstrapRules(int Simulations, int Seed, ProcessDistribution Process)
{
    private static readonly Assumption<int> Draws = CommonAssumptions.Simulations.WithDefault(10_000);

    private static readonly Assumption<ProcessDistribution> ProcessChoice =
        Assumption.Choice("process", "The bootstrap's distribution of a future increment", ProcessDistribution.Gamma);

    public static IReadOnlyList<Assumption> Assumptions { get; } = [Draws, CommonAssumptions.Seed, ProcessChoice];

    public static BootstrapRules From(Basis basis) => new(basis.Get(Draws), basis.Get(CommonAssumptions.Seed), basis.Get(ProcessChoice));
}
