namespace ClaimsLedger.Reserving;

/// <summary>
/// Something that a claims department or its book does, and that can mislead a reserve. The seed draws its size and date.
/// </summary>
public enum Habit
{
    /// <summary>Estimates are raised, in one sweep or as each claim is next reviewed.</summary>
    Strengthened,

    /// <summary>Estimates are set ever lower.</summary>
    Weakened,

    /// <summary>A storm shortly before the last loss date brings many small, quick claims.</summary>
    Storm,

    /// <summary>Many claims open with an estimate of 1.</summary>
    Token,

    /// <summary>Every claim opens with the same estimate.</summary>
    FlatOpening,

    /// <summary>Estimates are raised only when a payment needs it.</summary>
    StairStep,
    FasterSettlement,
    PaymentBacklog,
    ReportBacklog,
    InflationShock,
    RunOff,
    Growth,

    /// <summary>The book began a few years before the last loss date.</summary>
    Young,

    /// <summary>A few claims turn out many times larger, which is recognised late.</summary>
    LateLarge,

    /// <summary>Money is recovered after claims close.</summary>
    Recoveries,
    PolicyLimits,
    QuarterlyExtracts,
    YearlyExtracts,

    /// <summary>History starts with the claims that were open at a migration, and their totals.</summary>
    Migrated,
}
