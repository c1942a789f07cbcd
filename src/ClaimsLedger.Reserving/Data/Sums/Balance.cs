using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>The claims of one origin month and report month that are in one state.</summary>
/// <param name="Severity">Their average cost over that of the segment's ordinary claims. It scales what no estimate measures.</param>
internal readonly record struct Balance(YearMonth Origin, YearMonth Reported, State State, Sizes Sizes, double Severity = 1);
