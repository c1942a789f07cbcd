namespace ClaimsLedger.Reserving;

/// <summary>What an analysis reads beyond the monthly movements, so that a ledger fetches no more than that.</summary>
public sealed record DataNeeds
{
    internal static DataNeeds MovementsOnly { get; } = new();

    internal static DataNeeds EveryClaim { get; } = new() { Claims = true };

    /// <summary>The history of every claim.</summary>
    public bool Claims { get; init; }

    /// <summary>The <see cref="StateSums"/> of this space. A source that does not keep them gives every claim instead.</summary>
    internal StateSpace? States { get; init; }

    /// <summary>
    /// From the valuation date, the earliest date to which the sums will be wound back. That takes the histories of the
    /// claims that have moved since, and no others.
    /// </summary>
    internal Func<DateOnly, DateOnly>? BackTo { get; init; }

    /// <summary>With those, the histories of the claims that have stayed open without moving.</summary>
    internal bool OpenClaims { get; init; }

    /// <summary>The view that the sums are made in.</summary>
    internal ClaimView View { get; init; } = ClaimView.AsBooked;

    internal static DataNeeds SumsOf(StateSpace space) => space.CanBeProjected ? new() { States = space } : EveryClaim;

    internal DataNeeds In(ClaimView view) => this with { View = view, Claims = Claims || view.InceptionAttribute is not null };

    internal DataNeeds Union(DataNeeds other) => new()
    {
        Claims = Claims || other.Claims || (States is not null && other.States is not null && !States.Equals(other.States)),
        States = States ?? other.States,
    };
}
