namespace ClaimsLedger.Reserving;

/// <summary>An adjustment whose effect on the reserve is stated.</summary>
internal enum Adjustment
{
    CaseAdequacy,
    Catastrophes,
}

internal static class Adjustments
{
    public static Basis TurnOff(this Adjustment adjustment, Basis basis) => adjustment == Adjustment.CaseAdequacy
        ? basis.With(AdjustmentAssumptions.CaseAdequacy, false)
        : basis.With(AdjustmentAssumptions.FindCatastrophes, false)
            .Without(AdjustmentAssumptions.Catastrophes, AdjustmentAssumptions.CatastropheAttribute);
}
