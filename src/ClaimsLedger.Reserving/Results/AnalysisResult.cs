using System.Text.Json.Serialization;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>The claims that are in no triangle until their histories are complete, and the money on them.</summary>
public sealed record HeldClaims(int Claims, decimal Paid, decimal Outstanding)
{
    internal static HeldClaims Of(IReadOnlyCollection<ClaimHistory> held) =>
        new(held.Count, held.Sum(claim => claim.Latest.Paid), held.Sum(claim => claim.Latest.Outstanding));
}

/// <summary>What every result states. Its properties are its JSON document, on the command line and over HTTP.</summary>
public abstract record AnalysisResult
{
    [JsonPropertyOrder(-4)]
    public string? Segment { get; init; }

    /// <summary>Set on one of <see cref="CostTypeResults"/>.</summary>
    [JsonPropertyOrder(-4)]
    public string? CostType { get; init; }

    [JsonPropertyOrder(-2)]
    public DateOnly? AsOf { get; init; }

    /// <summary>The ledger position that the result reflects. Absent for a file.</summary>
    [JsonPropertyOrder(-2)]
    public long? Position { get; init; }

    /// <summary>The last of the ledger's imports of premium that the result reflects. Absent if there had been none.</summary>
    [JsonPropertyOrder(-2)]
    public int? PremiumVersion { get; init; }

    [JsonPropertyOrder(-2)]
    public string? Currency { get; init; }

    /// <summary>In JSON it is <c>view</c>, except in a triangle, which has that name for how its cells are shown.</summary>
    [JsonPropertyOrder(-2)]
    public ResultView ClaimView { get; init; } = new();

    [JsonPropertyOrder(1)]
    public HeldClaims Held { get; init; } = new(0, 0, 0);

    [JsonPropertyOrder(1)]
    public IReadOnlyList<Note> Notes { get; init; } = [];

    /// <summary>The result as tables. The first is the main one, and the one that a CSV file holds.</summary>
    public abstract IEnumerable<Exhibit> Exhibits();
}
