namespace ClaimsLedger.Reserving;

internal static class BasisParts
{
    /// <summary>The basis with these assumptions back at their defaults.</summary>
    public static Basis Without(this Basis basis, params IEnumerable<Assumption> assumptions) =>
        assumptions.Aggregate(basis, (rest, assumption) => rest.With(assumption.Name, null));
}
