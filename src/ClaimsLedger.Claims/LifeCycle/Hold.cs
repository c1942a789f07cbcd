namespace ClaimsLedger.Claims;

/// <summary>What keeps a claim out of every triangle. The numbers are stored, so new reasons go at the end.</summary>
public enum HoldReason : byte
{
    NoOccurred,
    NoReported,
    ReportedBeforeOccurred,
    TwoCurrencies,
}

/// <summary>A claim whose history is not complete enough to reserve on.</summary>
/// <param name="Since">The first valuation date at which it is held. Before that, it is sound or does not exist.</param>
public sealed record Hold(HoldReason Reason, DateOnly Since)
{
    public string Message => Reason switch
    {
        HoldReason.NoOccurred => "It has no 'occurred' event.",
        HoldReason.NoReported => "It has no 'reported' event.",
        HoldReason.ReportedBeforeOccurred => "It was reported before it occurred.",
        _ => "It has two currencies.",
    };
}
