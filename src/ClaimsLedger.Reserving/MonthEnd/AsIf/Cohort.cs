namespace ClaimsLedger.Reserving;

/// <summary>The claims that were known at the start of a month, at its end.</summary>
/// <param name="Movement">In the month.</param>
internal sealed record Cohort(Portfolio Portfolio, Movement Movement);
