using System.Text.Json.Nodes;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>What the basis of a reserve may hold, and which of that its method reads.</summary>
internal static class ReserveBasis
{
    public static Assumption<string?> Method { get; } = Assumption.Text("method", "The reserving method", ReservingMethods.DefaultName);

    public static IReadOnlyList<Assumption> OfEveryMethod { get; } =
    [
        Method, CommonAssumptions.Pooled, .. TriangleShape.Assumptions, Discounting.Interest, Discounting.YieldCurve,
        CommonAssumptions.Quantiles,
    ];

    /// <summary>Two of them share a name where methods differ in their defaults.</summary>
    public static IReadOnlyList<Assumption> All { get; } =
    [
        .. OfEveryMethod, .. ViewAssumptions.All, CompareMethod.Candidates,
        .. ReservingMethods.OfSegments.SelectMany(method => method.Assumptions).Except(ViewAssumptions.All),
    ];

    public static ReservingMethod MethodOf(Basis basis) => ReservingMethods.Named(basis.Get(Method)!);

    /// <summary>The method of a basis on which one month's reserve can be set against another's.</summary>
    /// <exception cref="RefusalException">It leaves the method to be chosen afresh each time.</exception>
    public static SegmentMethod OneMethodOf(Basis basis) => MethodOf(basis) as SegmentMethod ?? throw new RefusalException(
        RefusalCode.NoOneMethod, "[[method]] compare may choose another method each month. Name the one to follow.");

    public static IEnumerable<Assumption> UsedBy(Basis basis) =>
        [.. OfEveryMethod, .. MethodOf(basis).Assumptions, .. ViewAssumptions.SetIn(basis)];

    /// <summary>Every assumption used, defaults included.</summary>
    public static JsonObject Resolve(Basis basis) => basis.Resolve(UsedBy(basis));

    /// <summary>The values to offer for an assumption. <see cref="Method"/> is declared as text, so it lists none itself.</summary>
    public static IReadOnlyList<string> ChoicesOf(Assumption assumption) =>
        assumption.Name == Method.Name ? [.. ReservingMethods.All.Select(method => method.Name)] : assumption.Choices;
}
