namespace ClaimsLedger.Claims;

/// <summary>The length of an origin or development period. Each value is its length in months.</summary>
public enum Grain
{
    Month = 1,
    Quarter = 3,
    Half = 6,
    Year = 12,
}
