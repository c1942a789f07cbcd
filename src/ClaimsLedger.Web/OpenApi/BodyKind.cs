namespace ClaimsLedger.Web;

/// <summary>Endpoint metadata for a route that reads its body itself.</summary>
/// <param name="Schema">The name of a component of the OpenAPI document.</param>
/// <param name="IsBatch">It may also be an array, or JSON Lines.</param>
internal sealed record BodyKind(string Schema, bool IsRequired = true, bool IsBatch = false)
{
    public static BodyKind Events { get; } = new("ClaimEvent", IsBatch: true);

    public static BodyKind Correction { get; } = new(Events.Schema, IsRequired: false);

    /// <summary>Any bytes, whose format is told from their content.</summary>
    public static BodyKind File { get; } = new("");

    public static BodyKind Basis { get; } = new("Basis");

    public static BodyKind Premium { get; } = new("PremiumRows");
}
