namespace ClaimsLedger.Claims;

/// <summary>One fact about one claim. <see cref="Source"/> and <see cref="EventId"/> identify it.</summary>
public abstract record ClaimEvent
{
    public const string DefaultSource = "default";

    private string source = DefaultSource;
    private long? sequence;
    private int rowOrder;
    private Detail? detail;

    private protected ClaimEvent()
    {
    }

    /// <summary>The system that sent the event.</summary>
    public string Source { get => source; init => source = value; }

    public required string EventId { get; init; }

    /// <summary>Ledger-wide, so that several systems can speak of one claim.</summary>
    public required string ClaimId { get; init; }

    /// <summary>The day on which the event took effect in the insurer's books.</summary>
    public required DateOnly Date { get; init; }

    /// <summary>The sender's order of the claim's events within a day.</summary>
    public long? Sequence { get => sequence; init => sequence = value; }

    /// <summary>
    /// Stands in for an absent <see cref="Sequence"/>, taken from the order of a file's rows. It is no part of the
    /// event's identity or content, because an overlapping extract numbers the same rows differently.
    /// </summary>
    public int RowOrder { get => rowOrder; init => rowOrder = value; }

    /// <summary>The claimant, coverage or exposure within the claim. A status event without one is about the whole claim.</summary>
    public string? Part { get => detail?.Part; init => detail = Detail.Of(value, CostType, IsOpening); }

    /// <summary>The kind of money, such as <c>indemnity</c> or <c>expense</c>.</summary>
    public string? CostType { get => detail?.CostType; init => detail = Detail.Of(Part, value, IsOpening); }

    /// <summary>
    /// It brings forward a balance from before the books begin, and is no development. That is no part of the event's identity or
    /// content, because the same row is an opening balance only in the ledger that has nothing earlier.
    /// </summary>
    public bool IsOpening { get => detail?.IsOpening == true; init => detail = Detail.Of(Part, CostType, value); }

    public abstract EventKind Kind { get; }

    /// <summary>True if <paramref name="other"/> is a repeat of this event, and not a reuse of its id.</summary>
    public bool IsRepeatedBy(ClaimEvent other) =>
        this == other || this == other with { RowOrder = RowOrder, IsOpening = IsOpening };

    // Lets the parser finish an event that it has just made, where 'with' would copy each one.
    internal void Place(in EventFields fields)
    {
        (source, sequence, rowOrder) = (fields.Source ?? DefaultSource, fields.Sequence, fields.RowOrder);
        detail = Detail.Of(fields.Part, fields.CostType, fields.Opening == true);
    }

    // Most events have none of these, and so carry one null for all three.
    private sealed record Detail(string? Part, string? CostType, bool IsOpening)
    {
        public static Detail? Of(string? part, string? costType, bool isOpening) =>
            part is null && costType is null && !isOpening ? null : new(part, costType, isOpening);
    }
}

/// <summary>An event that says what kind of claim this is.</summary>
public abstract record DescribingEvent : ClaimEvent
{
    private protected DescribingEvent()
    {
    }

    /// <summary>The reserving class.</summary>
    public string? Segment { get; init; }

    public string? Currency { get; init; }

    public ClaimAttributes Attributes { get; init; } = ClaimAttributes.None;
}

/// <summary>The loss happened, on <see cref="ClaimEvent.Date"/>.</summary>
public sealed record Occurred : DescribingEvent
{
    public override EventKind Kind => EventKind.Occurred;
}

/// <summary>The claim became known, and open.</summary>
public sealed record Reported : DescribingEvent
{
    public override EventKind Kind => EventKind.Reported;
}

/// <summary>These attributes hold from this date on; the others keep their values.</summary>
public sealed record AttributesChanged(ClaimAttributes Attributes) : ClaimEvent
{
    public override EventKind Kind => EventKind.AttributesChanged;
}

/// <summary>How a <see cref="CaseEstimateChanged"/> states its amount.</summary>
public enum EstimateForm
{
    /// <summary>The level still to pay.</summary>
    Outstanding,

    /// <summary>The whole expected cost, paid included.</summary>
    Incurred,

    /// <summary>A movement of the level still to pay.</summary>
    Change,
}

/// <summary>The handler set the outstanding estimate. It never goes below zero.</summary>
public sealed record CaseEstimateChanged(EstimateForm Form, decimal Amount) : ClaimEvent
{
    public override EventKind Kind => EventKind.CaseEstimateChanged;
}

/// <summary>A payment, or a recovery if negative. A positive payment that erodes lowers the estimate.</summary>
public sealed record Paid(decimal Amount, bool Erodes = true) : ClaimEvent
{
    public override EventKind Kind => EventKind.Paid;
}

/// <summary>The claim closed, perhaps with a final payment.</summary>
public sealed record Settled(decimal? Amount = null) : ClaimEvent
{
    public override EventKind Kind => EventKind.Settled;
}

/// <summary>The claim closed as no liability. Money already paid stays paid.</summary>
public sealed record Voided : ClaimEvent
{
    public override EventKind Kind => EventKind.Voided;
}

/// <summary>A closed claim opened again, perhaps with a new estimate.</summary>
public sealed record Reopened(decimal? Outstanding = null) : ClaimEvent
{
    public override EventKind Kind => EventKind.Reopened;
}

/// <summary>The event <paramref name="Retracts"/>, of the same source and claim, counts as never having happened.</summary>
public sealed record Retracted(string Retracts) : ClaimEvent
{
    public override EventKind Kind => EventKind.Retracted;
}
