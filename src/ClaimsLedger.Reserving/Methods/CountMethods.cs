namespace ClaimsLedger.Reserving;

internal static class CountMethods
{
    public static IReadOnlyList<ReservingMethod> All { get; } =
        [PerClaimMethod.Ppci, PerClaimMethod.Ppcf, new ClaimCountsMethod(), new DynamicMethod()];
}
