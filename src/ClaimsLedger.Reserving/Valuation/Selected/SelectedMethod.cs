using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>The name and the assumptions by which a <see cref="SelectedReserve"/> is asked for. It fits nothing itself.</summary>
internal sealed class SelectedMethod : ReservingMethod
{
    public const string MethodName = "selected";

    /// <summary>Gives the error where no method with a weight has one.</summary>
    public const string ErrorOfLastResort = "mack";

    private const string NoError = "none";

    public static Assumption<string?> ErrorFrom { get; } = Assumption.Text(
        "errorFrom", "The method that gives a selection its error and range, or none [default: the weightiest that has one, or mack]");

    public static IReadOnlyList<Assumption> Own => [UltimateSelection.Assumption, ErrorFrom];

    public override string Name => MethodName;

    public override string Description => "The actuary's weights of other methods, or an ultimate set by hand, by segment and origin";

    public override MethodGuide Guide =>
        new("Your weights and overrides", "Use it for the figure that you book, with your reasons on record.");

    public override IReadOnlyList<Assumption> Assumptions => field ??= [.. Own, .. CompareMethod.SharedBy(ReservingMethods.OfSegments)];

    public static bool HasNoError(Basis basis) => basis.Get(ErrorFrom) == NoError;

    /// <summary>Each method that a basis may have fitted, on any segment.</summary>
    public static IEnumerable<MethodVariant> VariantsOf(Basis basis)
    {
        var weighed = basis.Get(UltimateSelection.Assumption).SelectMany(selection => selection.Weights?.Keys ?? []);
        var names = HasNoError(basis) ? weighed : weighed.Append(basis.Get(ErrorFrom) ?? ErrorOfLastResort);
        return names.Distinct().Select(Weighable);
    }

    /// <exception cref="RefusalException">It is no method that is fitted on a segment.</exception>
    public static MethodVariant Weighable(string name) => MethodVariant.Named(name) is { Method: SegmentMethod } variant
        ? variant
        : throw new RefusalException(RefusalCode.UnknownMethod, $"{Rejection.Quote(name)} only chooses among other methods. Name those.");

    internal override DataNeeds Needs(Basis basis) =>
        VariantsOf(basis).Aggregate(DataNeeds.MovementsOnly, (needs, variant) => needs.Union(variant.Method.Needs(basis)));
}
