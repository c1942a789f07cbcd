namespace ClaimsLedger.Claims;

/// <summary>What one event may hold. Each limit is far above real use, and catches a slip or a runaway sender.</summary>
public static class EventLimits
{
    /// <summary>Characters in a source, id, segment, currency or attribute name.</summary>
    public const int NameLength = 200;

    public const int AttributeValueLength = 2_000;

    public const int Attributes = 200;

    public const int JsonDepth = 8;

    public const int EventsOfOneClaim = 10_000;

    /// <summary>The size of one amount, of either sign.</summary>
    public const decimal Amount = 10_000_000_000_000m;

    /// <summary>With <see cref="LatestDate"/>, keeps a mistyped year from stretching every triangle.</summary>
    public static DateOnly EarliestDate { get; } = new(1900, 1, 1);

    public static DateOnly LatestDate { get; } = new(2149, 12, 31);
}
