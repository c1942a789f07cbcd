namespace ClaimsLedger.Reserving;

/// <summary>What an analysis reads beyond the monthly movements, so that a ledger fetches no more than that.</summary>
public sealed record DataNeeds
{
    public static DataNeeds MovementsOnly { get; } = new();

    public static DataNeeds EveryClaim { get; } = new() { Claims = true };

    /// <summary>The history of every claim.</summary>
    public bool Claims { get; init; }

    public DataNeeds Union(DataNeeds other) => new() { Claims = Claims || other.Claims };
}
