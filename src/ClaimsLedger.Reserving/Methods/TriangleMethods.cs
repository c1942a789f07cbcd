namespace ClaimsLedger.Reserving;

internal static class TriangleMethods
{
    public static IReadOnlyList<ReservingMethod> All { get; } =
    [
        new ChainLadderMethod(), new MackMethod(), new MunichMethod(), new BootstrapMethod(),
        new BornhuetterFergusonMethod(), new BenktanderMethod(), new CapeCodMethod(), new CompareMethod(),
    ];
}
