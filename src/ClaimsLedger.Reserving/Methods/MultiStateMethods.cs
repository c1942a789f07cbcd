namespace ClaimsLedger.Reserving;

internal static class MultiStateMethods
{
    public static IReadOnlyList<ReservingMethod> All { get; } = [new MultiStateMethod(), new DisabilityAnnuityMethod()];
}
