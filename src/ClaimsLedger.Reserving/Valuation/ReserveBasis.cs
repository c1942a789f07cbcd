using System.Text.Json.Nodes;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>What the basis of a reserve may hold, and which of that its method reads.</summary>
internal static class ReserveBasis
{
    public static Assumption<string?> Method { get; } = Assumption.Text("method", "The reserving method", ReservingMethods.DefaultName);

    public static Assumption<bool?> CashFlowsByOrigin { get; } =
        Assumption.Optional(Assumption.Switch("cashFlowsByOrigin", "Give each origin's cash flows as well as their sum"));

    public static IReadOnlyList<Assumption> OfEveryMethod { get; } =
    [
        Method, CommonAssumptions.Pooled, .. TriangleShape.Assumptions, Discounting.Interest, Discounting.YieldCurve,
        CommonAssumptions.Quantiles, SegmentCorrelation.Correlation, CashFlowsByOrigin,
    ];

    /// <summary>Two of them share a name where methods differ in their defaults.</summary>
    public static IReadOnlyList<Assumption> All { get; } =
    [
        .. OfEveryMethod, .. ViewAssumptions.All, CompareMethod.Candidates, CompareMethod.RankBy,
        SegmentBases.Assumption, .. SelectedMethod.Own, CarriedBasis.JudgedAt,
        .. ReservingMethods.OfSegments.SelectMany(method => method.Assumptions).Except(ViewAssumptions.All),
    ];

    public static ReservingMethod MethodOf(Basis basis) => ReservingMethods.Named(basis.Get(Method)!);

    /// <summary>The method of a basis on which one month's reserve can be set against another's.</summary>
    /// <exception cref="RefusalException">It leaves the method to be chosen afresh each time.</exception>
    public static ReservingMethod OneMethodOf(Basis basis) => MethodOf(basis) is not CompareMethod and var method
        ? method
        : throw new RefusalException(
        RefusalCode.NoOneMethod, "[[method]] compare may choose another method each month. Name the one to follow.");

    /// <summary>Whether some segment's reserve is selected.</summary>
    public static bool Selects(Basis basis) => SegmentBases.All(basis).Any(own => MethodOf(own) is SelectedMethod);

    /// <summary>The methods that are fitted on one segment's basis.</summary>
    public static IEnumerable<MethodVariant> VariantsOf(Basis basis) =>
        MethodOf(basis) is SelectedMethod ? SelectedMethod.VariantsOf(basis) : [new MethodVariant(MethodOf(basis))];

    public static DataNeeds Needs(Basis basis) =>
        SegmentBases.All(basis).Select(own => MethodOf(own).Needs(own)).Aggregate((all, needs) => all.Union(needs));

    public static IEnumerable<Assumption> UsedBy(Basis basis) =>
    [
        .. OfEveryMethod, .. OfMethods(basis), .. ViewAssumptions.SetIn(basis),
        ExposureTable.Assumption, SegmentBases.Assumption, CarriedBasis.JudgedAt,
    ];

    /// <summary>The assumptions of the methods of every segment.</summary>
    public static IEnumerable<Assumption> OfMethods(Basis basis)
    {
        if (!basis.Has(SegmentBases.Assumption) && MethodOf(basis) is not SelectedMethod)
            return MethodOf(basis).Assumptions;

        var methods = SegmentBases.All(basis).SelectMany(VariantsOf).Select(variant => variant.Method).Distinct();
        return [.. Selects(basis) ? SelectedMethod.Own : [], .. CompareMethod.SharedBy(methods), SegmentBases.Assumption];
    }

    /// <summary>The assumptions that are a method's own. Those of a method that runs others leave theirs out.</summary>
    public static IEnumerable<Assumption> OwnOf(ReservingMethod method) => method switch
    {
        CompareMethod => [CompareMethod.Candidates, CompareMethod.RankBy],
        SelectedMethod => SelectedMethod.Own,
        _ => method.Assumptions,
    };

    /// <summary>What a valuation reads for a method on one segment, the view aside.</summary>
    public static IEnumerable<Assumption> ReadOnOneSegment(ReservingMethod method) =>
    [
        .. OfEveryMethod, .. method.Assumptions, ExposureTable.Assumption,
        .. method.Reads(ChosenFactor.Assumption) ? [CarriedBasis.JudgedAt] : Array.Empty<Assumption>(),
    ];

    /// <summary>Every assumption used, defaults included.</summary>
    public static JsonObject Resolve(Basis basis) => basis.Resolve(UsedBy(basis));

    /// <summary>The values to offer for an assumption. <see cref="Method"/> is declared as text, so it lists none itself.</summary>
    public static IReadOnlyList<string> ChoicesOf(Assumption assumption) =>
        assumption.Name == Method.Name ? [.. ReservingMethods.All.Select(method => method.Name)] : assumption.Choices;
}
