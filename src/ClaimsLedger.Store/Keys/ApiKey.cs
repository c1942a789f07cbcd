namespace ClaimsLedger.Store;

/// <summary>What a key may do. Every role reads, and <see cref="Admin"/> does everything.</summary>
public enum Role
{
    Read,

    /// <summary>Posts events.</summary>
    Write,
    Admin,

    /// <summary>Changes the basis, loads premium, closes and approves. It posts no events.</summary>
    Actuary,
}

public static class Roles
{
    public static bool Includes(this Role held, Role needed) => held == needed || held == Role.Admin || needed == Role.Read;
}

/// <summary>What is known of a key. The secret is not: the ledger keeps only its hash.</summary>
public sealed record ApiKey(long Id, string Name, Role Role, DateTimeOffset CreatedAt, DateTimeOffset? RevokedAt);
