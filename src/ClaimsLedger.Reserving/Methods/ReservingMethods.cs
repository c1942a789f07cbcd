using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>The register of methods.</summary>
public static class ReservingMethods
{
    public const string DefaultName = "multi-state";

    public static IReadOnlyList<ReservingMethod> All { get; } = [.. MultiStateMethods.All, .. TriangleMethods.All, .. CountMethods.All];

    /// <exception cref="RefusalException">No method has this name.</exception>
    public static ReservingMethod Named(string name) =>
        All.FirstOrDefault(method => method.Name == name) ?? throw new RefusalException(
            "unknown-method", $"There is no method {Rejection.Quote(name)}. Choose from {string.Join(", ", All.Select(m => m.Name))}.");
}
