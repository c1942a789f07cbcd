using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

internal enum HandlingChange
{
    SettlementRate,
    CaseAdequacy,
    Both,
}

/// <summary>Berquist and Sherman (1977): the chain ladder, on a triangle whose past is restated to the claims handling of today.</summary>
internal sealed class BerquistShermanMethod : SegmentMethod
{
    private static readonly Assumption<HandlingChange?> Adjust = Assumption.Optional(Assumption.Choice(
        "adjust",
        "What Berquist-Sherman restates [default: case-adequacy with a severity trend or on incurred]",
        HandlingChange.SettlementRate));

    private static readonly Assumption<double?> SeverityTrend =
        Assumption.Optional(Assumption.Number("severityTrend", "The yearly growth in the cost of a claim: 0.05 is 5%", 0, -0.5, 1));

    public override string Name => "berquist-sherman";

    public override string Description => "The chain ladder, with the past restated to today's case adequacy or rate of settlement";

    public override MethodGuide Guide => new(
        "Paid, incurred and both counts",
        "Use it when estimates were strengthened or settlement has sped up, and you have only triangles.");

    public override IReadOnlyList<Assumption> Assumptions { get; } = [.. TriangleDevelopment.Assumptions, Adjust, SeverityTrend];

    internal override ReserveResult Estimate(ReservingData data, Basis basis, CancellationToken cancellation)
    {
        var measure = basis.Get(CommonAssumptions.Measure);
        if (measure is not (Measure.Paid or Measure.Incurred))
        {
            throw new RefusalException(
                RefusalCode.NotMoney, "berquist-sherman develops paid or incurred, and [[measure]] must be one of them.");
        }

        var looksToCase = measure == Measure.Incurred || basis.Get(SeverityTrend) is not null;
        var adjustment = basis.Get(Adjust) ?? (looksToCase ? HandlingChange.CaseAdequacy : HandlingChange.SettlementRate);
        var restated = Restate(data, basis, adjustment);
        var development = TriangleDevelopment.Fit(restated, data.Segment, basis, TailRules.From(basis));
        var result = ChainLadderMethod.Reserve(data, basis, development, development.Project());
        return result with
        {
            ParametersOnDemand = () => DevelopmentWorkings.Parameters(
                development, new { Adjustment = adjustment, Restated = new { restated.Origins, restated.Ages, restated.Values } }),
            WorkingsOnDemand = () =>
            [
                Exhibit.ByAge($"{restated.Measure}, restated for {adjustment.Name()}", restated.Origins, restated.Ages, restated.Values),
                .. result.Workings,
            ],
        };
    }

    /// <summary>Paid for the rate of settlement, and incurred wherever case adequacy is restated.</summary>
    private static Triangle Restate(ReservingData data, Basis basis, HandlingChange adjustment)
    {
        if (adjustment == HandlingChange.SettlementRate && basis.Get(CommonAssumptions.Measure) == Measure.Incurred)
        {
            throw new RefusalException(
                RefusalCode.InvalidAssumption, "[[adjust]] settlement-rate restates paid. For incurred, give [[adjust]] both.");
        }

        var paid = data.GetTriangle(Measure.Paid, basis);
        var reported = data.GetTriangle(Measure.Reported, basis);
        var finalised = data.GetTriangle(Measure.Finalised, basis);
        if (adjustment != HandlingChange.CaseAdequacy)
        {
            var restated = SettlementRateAdjustment.Finalised(reported, finalised);
            (paid, finalised) = (SettlementRateAdjustment.Paid(paid, finalised, restated), restated);
        }

        if (adjustment == HandlingChange.SettlementRate)
            return paid;

        var trend = basis.Get(SeverityTrend) ?? throw new RefusalException(
            RefusalCode.InvalidAssumption,
            "Restating case adequacy needs [[severityTrend]], since the reserve turns on it and case reserves cannot show it.");
        var open = TriangleArithmetic.Combine(Measure.Open, reported, finalised, (all, closed) => all - closed)!;
        var outstanding = CaseAdequacyAdjustment.Outstanding(
            data.GetTriangle(Measure.Outstanding, basis), data.GetTriangle(Measure.Open, basis), open, trend);
        return TriangleArithmetic.Combine(Measure.Incurred, paid, outstanding, (a, b) => a + b)!;
    }
}
