namespace ClaimsLedger.Reserving;

/// <summary>
/// A reserving method: a pure function from one segment's data and a basis to a reserve. Once it is listed in
/// <see cref="ReservingMethods"/>, the command line, the API and the back-test have it.
/// </summary>
public abstract class ReservingMethod
{
    private protected ReservingMethod()
    {
    }

    /// <summary>As given to <c>--method</c>.</summary>
    public abstract string Name { get; }

    /// <summary>One line, for help and menus.</summary>
    public abstract string Description { get; }

    /// <summary>Every assumption that it reads, beyond the grain, the year end, discounting and the quantiles.</summary>
    public abstract IReadOnlyList<Assumption> Assumptions { get; }

    internal virtual DataNeeds Needs(Basis basis) => DataNeeds.MovementsOnly;

    /// <summary>
    /// Gives the total, the origins, the expected payments and what was fitted. <see cref="ReserveAnalysis"/> adds the
    /// rest: the basis, cash flows, quantiles and, unless the method has its own, the discounted reserve.
    /// </summary>
    /// <exception cref="Claims.RefusalException">The method cannot be fitted on this data; the message says what is lacking.</exception>
    internal abstract ReserveResult Estimate(ReservingData data, Basis basis, CancellationToken cancellation);
}
