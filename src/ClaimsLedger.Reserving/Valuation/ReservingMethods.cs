using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>The register of methods.</summary>
public static class ReservingMethods
{
    public const string DefaultName = MultiStateMethod.MethodName;

    public static IReadOnlyList<ReservingMethod> All { get; } =
    [
        new MultiStateMethod(),
        new DisabilityAnnuityMethod(),
        new ChainLadderMethod(),
        new MackMethod(),
        new MunichMethod(),
        new BootstrapMethod(),
        new BornhuetterFergusonMethod(),
        new BenktanderMethod(),
        new CapeCodMethod(),
        PerClaimMethod.Ppci,
        PerClaimMethod.Ppcf,
        new ClaimCountsMethod(),
        new DynamicMethod(),
        new PaidAndCaseMethod(),
        new ExpectedLossRatioMethod(),
        new BerquistShermanMethod(),
        new ClarkMethod(),
        new CompareMethod(),
        new SelectedMethod(),
    ];

    internal static IEnumerable<SegmentMethod> OfSegments => All.OfType<SegmentMethod>();

    /// <exception cref="RefusalException">No method has this name.</exception>
    public static ReservingMethod Named(string name) =>
        All.FirstOrDefault(method => method.Name == name) ?? throw new RefusalException(
            RefusalCode.UnknownMethod,
            $"There is no method {Rejection.Quote(name)}. {Spelling.Advice(name, All.Select(method => method.Name))}");
}
