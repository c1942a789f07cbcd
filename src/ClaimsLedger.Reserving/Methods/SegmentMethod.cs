namespace ClaimsLedger.Reserving;

/// <summary>A method that is fitted on one segment: a pure function from its data, in the basis's view, to a reserve.</summary>
internal abstract class SegmentMethod : ReservingMethod
{
    /// <summary>It has a model of underwriting periods, so it can be told that a triangle file's origins are such.</summary>
    public virtual bool TakesUnderwritingTriangles => false;

    /// <summary>
    /// Its range has been scored against run-off, and held about as often as it says. A comparison prefers such a method.
    /// </summary>
    public virtual bool HasTestedRange => false;

    /// <exception cref="Claims.RefusalException">It cannot honour the basis's view on any data; the message says why.</exception>
    public virtual void RequireView(Basis basis)
    {
    }

    /// <summary>
    /// Gives the total, the origins, the expected payments and what was fitted. The valuation adds the rest: the basis, cash
    /// flows, quantiles and, unless the method has its own, the discounted reserve.
    /// </summary>
    /// <exception cref="Claims.RefusalException">The method cannot be fitted on this data; the message says what is lacking.</exception>
    internal abstract ReserveResult Estimate(ReservingData data, Basis basis, CancellationToken cancellation);
}
