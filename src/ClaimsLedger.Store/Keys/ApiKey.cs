namespace ClaimsLedger.Store;

/// <summary>What a key may do. Each role includes those before it.</summary>
public enum Role
{
    Read,
    Write,
    Admin,
}

/// <summary>What is known of a key. The secret is not: the ledger keeps only its hash.</summary>
public sealed record ApiKey(long Id, string Name, Role Role, DateTimeOffset CreatedAt, DateTimeOffset? RevokedAt);
