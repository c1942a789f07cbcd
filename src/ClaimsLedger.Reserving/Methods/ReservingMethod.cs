namespace ClaimsLedger.Reserving;

/// <summary>
/// A reserving method. Once it is in the register of methods, the command line, the API, the dashboard and every analysis
/// have it, in every view.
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

    public abstract MethodGuide Guide { get; }

    /// <summary>Every assumption that it reads, beyond the view, the grain, the year end, discounting and the quantiles.</summary>
    public abstract IReadOnlyList<Assumption> Assumptions { get; }

    internal virtual DataNeeds Needs(Basis basis) => DataNeeds.MovementsOnly;

    internal bool Reads(Assumption assumption) => Assumptions.Any(own => own.Name == assumption.Name);
}
