namespace ClaimsLedger.Claims;

/// <summary>The ways in which a history can be untidy. The numbers are stored, so new kinds go at the end.</summary>
public enum AnomalyKind : byte
{
    PaymentOnClosedClaim,
    EstimateOnClosedClaim,
    ClosedTwice,
    ReopenedWhileOpen,
    DatedBeforeReport,
    OccurredTwice,
    ReportedTwice,
    TwoSegments,
    EstimateBelowZero,
    RetractsUnknownEvent,
    RetractsRetraction,
}

/// <summary>An event that was accepted and counted, but that a tidy history would not have.</summary>
public sealed record Anomaly(AnomalyKind Kind, DateOnly Date, string Source, string EventId)
{
    public string Message => Kind switch
    {
        AnomalyKind.PaymentOnClosedClaim => "A payment on a closed claim: the money counts, and the claim stays closed.",
        AnomalyKind.EstimateOnClosedClaim => "An estimate left a closed claim with something outstanding, which reopened it.",
        AnomalyKind.ClosedTwice => "The claim was already closed: the last closing decides how, and it is finalised once.",
        AnomalyKind.ReopenedWhileOpen => "The claim was already open, so no reopening is counted.",
        AnomalyKind.DatedBeforeReport => "Dated before the report: it counts from the report date.",
        AnomalyKind.OccurredTwice => "A second loss date: the first in order counts.",
        AnomalyKind.ReportedTwice => "A second report: the first in order counts.",
        AnomalyKind.TwoSegments => "A second segment: the first in order counts.",
        AnomalyKind.EstimateBelowZero => "The estimate would be below zero, so it is zero.",
        AnomalyKind.RetractsUnknownEvent => "The retracted event is not on this claim from this source. It will not count if it arrives.",
        _ => "A retraction cannot be retracted: send the original event again under a new id.",
    };
}
