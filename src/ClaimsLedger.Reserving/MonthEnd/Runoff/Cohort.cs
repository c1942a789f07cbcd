namespace ClaimsLedger.Reserving;

/// <summary>The claims that were known at the start of a month, at its end.</summary>
/// <param name="Portfolio">Only its balances are those of the cohort.</param>
/// <param name="Movement">In the month.</param>
/// <param name="Outstanding">At the end of the month.</param>
internal sealed record Cohort(Portfolio Portfolio, Movement Movement, decimal Outstanding);
