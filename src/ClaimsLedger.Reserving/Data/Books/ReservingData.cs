using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>What a method is fitted on: one segment, or several pooled, in one currency at one valuation date.</summary>
public abstract class ReservingData
{
    private protected ReservingData()
    {
    }

    /// <summary>Null where segments are pooled.</summary>
    public abstract string? Segment { get; }

    /// <summary>The cumulative triangle of a measure, or null if this data does not have it.</summary>
    public abstract Triangle? FindTriangle(Measure measure, Basis basis);

    /// <exception cref="RefusalException">This data does not have the measure.</exception>
    public Triangle GetTriangle(Measure measure, Basis basis) => FindTriangle(measure, basis)
        ?? throw new RefusalException(RefusalCode.MissingTriangle, $"This needs the {measure.Name()} triangle, which was not given.");

    /// <summary>This data as claims, for a method that cannot work from triangles.</summary>
    /// <exception cref="RefusalException">It is only triangles.</exception>
    internal Portfolio AsPortfolio(string neededBy) => this as Portfolio ?? throw new RefusalException(
        RefusalCode.NeedsClaims,
        $"{neededBy} needs claim events, from a ledger or [[events]]. On triangles, use a method such as [[method]] chain-ladder.");

    /// <exception cref="RefusalException">The view needs claims, and this is only triangles.</exception>
    internal abstract ReservingData Through(ClaimView view);

    /// <summary>This and the <paramref name="others"/>, which are of the same kind, as one.</summary>
    internal abstract ReservingData PoolWith(IReadOnlyList<ReservingData> others);
}
