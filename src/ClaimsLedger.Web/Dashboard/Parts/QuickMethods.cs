using ClaimsLedger.Reserving;

namespace ClaimsLedger.Web;

/// <summary>The methods that read only the ledger's sums, and so take no longer on a larger ledger.</summary>
internal static class QuickMethods
{
    public const string Others = "The other methods";

    public static string ToCompare { get; } = Names(choice => choice.Measure is null);

    public static string ToBacktest { get; } = Names(_ => true);

    /// <summary>What to add to a list of methods for a basis that has selections.</summary>
    public static string Selected(Basis basis) =>
        basis.Has(UltimateSelection.Assumption) && !new SelectedMethod().Needs(basis).Claims ? $",{SelectedMethod.MethodName}" : "";

    private static string Names(Func<MethodChoice, bool> wanted) => string.Join(
        ',', MethodChoice.All(Basis.Default).Where(wanted).Where(choice => !choice.Needs(Basis.Default).Claims).Select(c => c.Name));
}
