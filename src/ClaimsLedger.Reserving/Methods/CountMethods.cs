namespace ClaimsLedger.Reserving;

internal static class CountMethods
{
    public static IReadOnlyList<ReservingMethod> All { get; } = [];
}
