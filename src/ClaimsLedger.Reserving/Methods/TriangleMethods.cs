namespace ClaimsLedger.Reserving;

internal static class TriangleMethods
{
    public static IReadOnlyList<ReservingMethod> All { get; } = [new ChainLadderMethod()];
}
