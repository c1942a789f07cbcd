namespace ClaimsLedger.Claims;

/// <summary>
/// An event as a flat row of optional fields: what a reader fills in for <see cref="EventParser"/>, and what a writer
/// writes. It is a mutable struct so that reading a file allocates nothing but the events.
/// </summary>
public record struct EventFields
{
    public string? Source { get; set; }

    public string? EventId { get; set; }

    public string? ClaimId { get; set; }

    public EventKind? Type { get; set; }

    public DateOnly? Date { get; set; }

    public long? Sequence { get; set; }

    public int RowOrder { get; set; }

    /// <summary>The sender stated <see cref="RowOrder"/>, as an export does, so a file's reader must not derive it.</summary>
    internal bool StatesRowOrder { get; set; }

    public string? Segment { get; set; }

    public string? Currency { get; set; }

    public ClaimAttributes? Attributes { get; set; }

    public decimal? Amount { get; set; }

    public decimal? Outstanding { get; set; }

    public decimal? Incurred { get; set; }

    public decimal? Change { get; set; }

    public bool? Erodes { get; set; }

    public string? Retracts { get; set; }

    public string? Part { get; set; }

    public string? CostType { get; set; }

    /// <inheritdoc cref="ClaimEvent.IsOpening"/>
    public bool? Opening { get; set; }

    public static EventFields Of(ClaimEvent e)
    {
        var fields = new EventFields
        {
            Source = e.Source,
            EventId = e.EventId,
            ClaimId = e.ClaimId,
            Type = e.Kind,
            Date = e.Date,
            Sequence = e.Sequence,
            RowOrder = e.RowOrder,
            Part = e.Part,
            CostType = e.CostType,
            Opening = e.IsOpening ? true : null,
        };
        return e switch
        {
            DescribingEvent d => fields with
            {
                Segment = d.Segment,
                Currency = d.Currency,
                Attributes = d.Attributes.Count > 0 ? d.Attributes : null,
            },
            AttributesChanged changed => fields with { Attributes = changed.Attributes },
            CaseEstimateChanged { Form: EstimateForm.Outstanding } estimate => fields with { Outstanding = estimate.Amount },
            CaseEstimateChanged { Form: EstimateForm.Incurred } estimate => fields with { Incurred = estimate.Amount },
            CaseEstimateChanged estimate => fields with { Change = estimate.Amount },
            Paid paid => fields with { Amount = paid.Amount, Erodes = paid.Erodes ? null : false },
            Settled settled => fields with { Amount = settled.Amount },
            Reopened reopened => fields with { Outstanding = reopened.Outstanding },
            Retracted retracted => fields with { Retracts = retracted.Retracts },
            _ => fields,
        };
    }

    internal readonly string? FirstDifference(EventFields other) =>
        ClaimId != other.ClaimId ? "claimId"
        : Type != other.Type ? "type"
        : Date != other.Date ? "date"
        : Sequence != other.Sequence ? "sequence"
        : Segment != other.Segment ? "segment"
        : Currency != other.Currency ? "currency"
        : !Equals(Attributes, other.Attributes) ? "attributes"
        : Amount != other.Amount ? "amount"
        : Outstanding != other.Outstanding ? "outstanding"
        : Incurred != other.Incurred ? "incurred"
        : Change != other.Change ? "change"
        : Erodes != other.Erodes ? "erodes"
        : Retracts != other.Retracts ? "retracts"
        : Part != other.Part ? "part"
        : CostType != other.CostType ? "costType"
        : null;
}
