using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>Orr, "A Simple Multi-State Reserving Model": Poisson losses, reported and then finalised at constant forces.</summary>
internal sealed class ClaimCountsMethod : SegmentMethod
{
    public override string Name => "claim-counts";

    public override string Description => "Numbers of claims unreported, open and settled, at constant forces (Orr)";

    public override MethodGuide Guide =>
        new("Claims, or triangles of counts", "Use it to forecast numbers of claims, or where claims cost much the same.");

    public override IReadOnlyList<Assumption> Assumptions => ClaimCountAssumptions.All;

    public override bool TakesUnderwritingTriangles => true;

    public override void RequireView(Basis basis)
    {
        var fault = basis.Get(ViewAssumptions.Origins) switch
        {
            OriginBasis.Report => "models the wait from a loss to its report, which an [[originBasis]] of report leaves out",
            OriginBasis.Underwriting when basis.Get(ViewAssumptions.Earned) =>
                "reserves for all the losses of the policies that have incepted, so by underwriting period it cannot be [[earned]]",
            _ => null,
        };
        if (fault is not null)
            throw new RefusalException(RefusalCode.UnsupportedView, $"{Name} {fault}.");
    }

    internal override DataNeeds Needs(Basis basis)
    {
        var sizesFromClaims = basis.Get(ClaimCountAssumptions.Cost) is null or CostModel.Panjer
            && basis.Get(ClaimCountAssumptions.ClaimSizes).Count == 0;
        return sizesFromClaims ? DataNeeds.EveryClaim : DataNeeds.MovementsOnly;
    }

    internal override ReserveResult Estimate(ReservingData data, Basis basis, CancellationToken cancellation)
    {
        var counts = new CountEstimate(data, basis, cancellation);
        var cost = ClaimCost.From(data, counts, basis);
        var result = cost is null
            ? CountReserves.InClaims(counts, basis)
            : CountReserves.InMoney(counts, cost, data.FindTriangle(Measure.Paid, basis), data.FindTriangle(Measure.Incurred, basis));
        var report = new CountReport(counts, cost, basis);
        return result with
        {
            ParametersOnDemand = report.Parameters,
            WorkingsOnDemand = () => [.. report.Workings()],
            Notes = [.. report.Notes()],
        };
    }
}
