namespace ClaimsLedger.Reserving;

/// <summary>Bornhuetter and Ferguson (1972): the expected ultimate is exposure times a loss ratio that the actuary gives.</summary>
internal class BornhuetterFergusonMethod : ExpectedLossMethod
{

    public override string Name => "bornhuetter-ferguson";

    public override string Description => "The undeveloped share of an expected loss, from exposure and a given loss ratio";

    public override MethodGuide Guide =>
        new("A triangle, premium and a loss ratio", "Use it for young origins, whose few claims the chain ladder would multiply up.");

    public override IReadOnlyList<Assumption> Assumptions => [.. SharedAssumptions, PriorLossRatios.Assumption];

    protected override double[] ExpectedUltimates(OriginExperience[] origins, Basis basis) =>
        Array.ConvertAll(origins, origin => origin.Exposure == 0 ? 0 : origin.Exposure * PriorLossRatios.Of(basis, origin.Origin));

    protected override IEnumerable<Note> NotesOn(Basis basis) => basis.Get(PriorLossRatios.Assumption).IsUnit
        ? [new(NoteCode.UnitLossRatio, "The exposure is taken as the expected ultimate. If it is premium, give [[lossRatio]].")]
        : [];
}
