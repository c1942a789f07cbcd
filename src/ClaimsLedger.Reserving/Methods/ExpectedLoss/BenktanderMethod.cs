namespace ClaimsLedger.Reserving;

/// <summary>
/// Benktander (1976): Bornhuetter-Ferguson again, with its own ultimate as the expected one. Each further round moves
/// it towards the chain ladder (Mack 2000).
/// </summary>
internal sealed class BenktanderMethod : BornhuetterFergusonMethod
{
    private static readonly Assumption<int> Iterations =
        Assumption.WholeNumber("iterations", "Benktander's rounds: 1 is Bornhuetter-Ferguson", 2, 1, 1_000);

    public override string Name => "benktander";

    public override string Description => "Bornhuetter-Ferguson repeated: a credibility blend of it and the chain ladder";

    public override MethodGuide Guide => new(
        "A triangle, premium and a loss ratio",
        "Use it for origins of middle age, where both the claims and the prior deserve weight.");

    public override IReadOnlyList<Assumption> Assumptions => [.. base.Assumptions, Iterations];

    protected override double[] ExpectedUltimates(OriginExperience[] origins, Basis basis)
    {
        var expected = base.ExpectedUltimates(origins, basis);
        for (var round = basis.Get(Iterations); round > 1; round--)
            expected = [.. origins.Zip(expected, (origin, ultimate) => origin.Latest + (1 - origin.Developed) * ultimate)];
        return expected;
    }
}
