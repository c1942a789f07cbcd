namespace ClaimsLedger.Reserving;

/// <summary>The factor from one age to the next, with the link ratios behind it.</summary>
/// <param name="Age">The earlier of the two, in months.</param>
/// <param name="Factor">Null where the claims grew from nothing, which no factor describes.</param>
/// <param name="Links">Of every origin that has both cells, oldest first.</param>
internal sealed record DevelopmentStep(int Age, double? Factor, FactorSource Source, IReadOnlyList<LinkRatio> Links)
{
    /// <summary>The average of the link ratios, if they have one, whether or not another factor was chosen.</summary>
    public double? Average { get; init; }

    /// <summary>The reason given for a chosen factor.</summary>
    public string? Reason { get; init; }
}

internal enum FactorSource
{
    Average,
    Chosen,

    /// <summary>There is nothing to average, so the factor is 1.</summary>
    Assumed,

    /// <summary>The cells sum to zero at the earlier age and not at the later.</summary>
    Undefined,
}
