using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>The claims of one origin month and report month that are in one state.</summary>
internal readonly record struct Balance(YearMonth Origin, YearMonth Reported, State State, Sizes Sizes);
