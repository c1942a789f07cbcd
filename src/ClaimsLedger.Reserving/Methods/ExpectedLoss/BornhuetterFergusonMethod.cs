namespace ClaimsLedger.Reserving;

/// <summary>Bornhuetter and Ferguson (1972): the expected ultimate is exposure times a loss ratio that the actuary gives.</summary>
internal class BornhuetterFergusonMethod : ExpectedLossMethod
{
    private static readonly Assumption<double> LossRatio =
        Assumption.Number("lossRatio", "The expected ultimate for each unit of exposure: 0.65 is 65% of premium", 1, 0, 1e12);

    public override string Name => "bornhuetter-ferguson";

    public override string Description => "The undeveloped share of an expected loss, from exposure and a given loss ratio";

    public override IReadOnlyList<Assumption> Assumptions => [.. SharedAssumptions, LossRatio];

    protected override double[] ExpectedUltimates(OriginExperience[] origins, Basis basis, double originYears) =>
        Array.ConvertAll(origins, origin => origin.Exposure * basis.Get(LossRatio));

    protected override IEnumerable<Note> NotesOn(Basis basis) => basis.Get(LossRatio) == 1
        ? [new(NoteCode.UnitLossRatio, "The exposure is taken as the expected ultimate. If it is premium, give [[lossRatio]].")]
        : [];
}
