using ClaimsLedger.Claims;

namespace ClaimsLedger.Store;

public enum IntakeOutcome
{
    Accepted,
    Duplicate,
    Rejected,
}

/// <summary>What became of a rejected message that was offered again.</summary>
public sealed record Resubmission(long Id, IntakeOutcome Outcome, Rejection? Rejection);
