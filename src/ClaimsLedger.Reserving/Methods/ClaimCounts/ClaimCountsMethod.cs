using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>Orr, "A Simple Multi-State Reserving Model": Poisson losses, reported and then finalised at constant forces.</summary>
internal sealed class ClaimCountsMethod : ReservingMethod
{
    public override string Name => "claim-counts";

    public override string Description => "Numbers of claims unreported, open and settled, at constant forces (Orr)";

    public override IReadOnlyList<Assumption> Assumptions => ClaimCountAssumptions.All;

    internal override DataNeeds Needs(Basis basis)
    {
        var sizesFromClaims = basis.Get(ClaimCountAssumptions.Cost) is null or CostModel.Panjer
            && basis.Get(ClaimCountAssumptions.ClaimSizes).Count == 0;
        return sizesFromClaims || IsUnderwriting(basis) ? DataNeeds.EveryClaim : DataNeeds.MovementsOnly;
    }

    internal override ReserveResult Estimate(ReservingData data, Basis basis, CancellationToken cancellation)
    {
        if (data is Portfolio portfolio && IsUnderwriting(basis))
            data = ByInception(portfolio, basis.Get(ClaimCountAssumptions.InceptionAttribute)!);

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

    private static bool IsUnderwriting(Basis basis) => basis.Get(ClaimCountAssumptions.Origins) == OriginBasis.Underwriting;

    // A triangle's origin is the loss date's, so each claim takes its policy's inception as that.
    private static Portfolio ByInception(Portfolio portfolio, string attribute) => new(
        portfolio.Segment,
        portfolio.Currency,
        portfolio.AsOf,
        portfolio.Claims.Select(claim =>
            IsoDate.TryParse(claim.AttributesAt(portfolio.AsOf)[attribute], out var inception)
            && inception <= claim.LossDate && inception >= EventLimits.EarliestDate
                ? claim with { LossDate = inception }
                : throw new RefusalException(
                    RefusalCode.NoInception,
                    $"Claim {Rejection.Quote(claim.ClaimId)} needs the attribute {Rejection.Quote(attribute)}: a date such as 2019-04-01, "
                    + "no later than its loss. [[inceptionAttribute]] names another.")));
}
