namespace ClaimsLedger.Reserving;

/// <summary>What a triangle holds: money, or the number of claims in a state at each valuation.</summary>
public enum Measure
{
    Paid,
    Outstanding,
    Incurred,

    /// <summary>Open plus finalised.</summary>
    Reported,
    Open,

    /// <summary>Settled plus voided.</summary>
    Finalised,
    Settled,
    Voided,

    /// <summary>Reopenings so far.</summary>
    Reopened,
}

internal static class Measures
{
    public static bool IsMoney(this Measure measure) => measure is Measure.Paid or Measure.Outstanding or Measure.Incurred;
}
