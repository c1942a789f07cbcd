using System.Globalization;
using System.Runtime.CompilerServices;

namespace ClaimsLedger.Claims;

/// <summary>
/// The one place that decides what a valid event is. The bus, HTTP and every file format come through it.
/// </summary>
public static class EventParser
{
    public static ParsedEvent Parse(in EventFields fields)
    {
        if (fields.Type is not { } type)
            return Missing("type");
        if (fields.ClaimId is not { } claimId)
            return Missing("claimId");
        if (fields.EventId is not { } eventId)
            return Missing("eventId");
        if (fields.Date is not { } date)
            return Missing("date");
        if ((CheckShape(type, fields) ?? CheckTexts(fields) ?? CheckAmounts(fields) ?? CheckDate(date)) is { } rejection)
            return rejection;

        ClaimEvent parsed = type switch
        {
            EventKind.Occurred => new Occurred
            {
                EventId = eventId,
                ClaimId = claimId,
                Date = date,
                Segment = fields.Segment,
                Currency = fields.Currency?.ToUpperInvariant(),
                Attributes = fields.Attributes ?? ClaimAttributes.None,
            },
            EventKind.Reported => new Reported
            {
                EventId = eventId,
                ClaimId = claimId,
                Date = date,
                Segment = fields.Segment,
                Currency = fields.Currency?.ToUpperInvariant(),
                Attributes = fields.Attributes ?? ClaimAttributes.None,
            },
            EventKind.AttributesChanged =>
                new AttributesChanged(fields.Attributes!) { EventId = eventId, ClaimId = claimId, Date = date },
            EventKind.CaseEstimateChanged =>
                new CaseEstimateChanged(FormOf(fields), fields.Outstanding ?? fields.Incurred ?? fields.Change!.Value)
                {
                    EventId = eventId,
                    ClaimId = claimId,
                    Date = date,
                },
            EventKind.Paid =>
                new Paid(fields.Amount!.Value, fields.Erodes ?? true) { EventId = eventId, ClaimId = claimId, Date = date },
            EventKind.Settled => new Settled(fields.Amount) { EventId = eventId, ClaimId = claimId, Date = date },
            EventKind.Voided => new Voided { EventId = eventId, ClaimId = claimId, Date = date },
            EventKind.Reopened => new Reopened(fields.Outstanding) { EventId = eventId, ClaimId = claimId, Date = date },
            _ => new Retracted(fields.Retracts!) { EventId = eventId, ClaimId = claimId, Date = date },
        };
        parsed.Place(fields);
        return parsed;
    }

    internal static Rejection UnknownType(ReadOnlySpan<char> type) => new(
        RejectionCodes.UnknownType,
        "type",
        $"'type' is {Rejection.Quote(type)}, but must be one of {string.Join(", ", EventKinds.AllNames)}.");

    private static EstimateForm FormOf(in EventFields fields) =>
        fields.Outstanding is not null ? EstimateForm.Outstanding
        : fields.Incurred is not null ? EstimateForm.Incurred
        : EstimateForm.Change;

    private static Rejection? CheckShape(EventKind type, in EventFields fields)
    {
        var describes = type is EventKind.Occurred or EventKind.Reported;
        var estimates = type is EventKind.CaseEstimateChanged;
        var moves = type.MovesClaim();
        var stray =
            fields.Segment is not null && !describes ? "segment"
            : fields.Currency is not null && !describes ? "currency"
            : fields.Attributes is { Count: > 0 } && !describes && type is not EventKind.AttributesChanged ? "attributes"
            : fields.Amount is not null && type is not (EventKind.Paid or EventKind.Settled) ? "amount"
            : fields.Outstanding is not null && !estimates && type is not EventKind.Reopened ? "outstanding"
            : fields.Incurred is not null && !estimates ? "incurred"
            : fields.Change is not null && !estimates ? "change"
            : fields.Erodes is not null && type is not EventKind.Paid ? "erodes"
            : fields.Retracts is not null && type is not EventKind.Retracted ? "retracts"
            : fields.Part is not null && !moves ? "part"
            : fields.CostType is not null && (!moves || type is EventKind.Voided) ? "costType"
            : fields.Opening is not null && !moves ? "opening"
            : null;
        if (stray is not null)
            return new(RejectionCodes.UnexpectedField, stray, $"'{stray}' does not belong on a '{type.Name()}' event.");

        return type switch
        {
            EventKind.Paid when fields.Amount is null => Missing("amount"),
            EventKind.AttributesChanged when fields.Attributes is not { Count: > 0 } => Missing("attributes"),
            EventKind.Retracted when fields.Retracts is null => Missing("retracts"),
            EventKind.Retracted when fields.Retracts == fields.EventId =>
                new(RejectionCodes.InvalidValue, "retracts", "'retracts' names the retraction itself."),
            EventKind.CaseEstimateChanged => CheckOneEstimate(fields),
            _ => null,
        };
    }

    private static Rejection? CheckOneEstimate(in EventFields fields)
    {
        const string Rule = "A 'case-estimate-changed' event needs exactly one of 'outstanding', 'incurred' and 'change'.";
        return (fields.Outstanding, fields.Incurred, fields.Change) switch
        {
            (null, null, null) => new(RejectionCodes.MissingField, "outstanding", Rule),
            (not null, not null, _) => new(RejectionCodes.UnexpectedField, "incurred", Rule),
            (not null, _, not null) or (_, not null, not null) => new(RejectionCodes.UnexpectedField, "change", Rule),
            _ => null,
        };
    }

    private static Rejection? CheckTexts(in EventFields fields) =>
        CheckName("source", fields.Source) ?? CheckName("eventId", fields.EventId) ?? CheckName("claimId", fields.ClaimId)
        ?? CheckName("segment", fields.Segment) ?? CheckName("currency", fields.Currency)
        ?? CheckName("part", fields.Part) ?? CheckName("costType", fields.CostType)
        ?? CheckName("retracts", fields.Retracts) ?? CheckAttributes(fields.Attributes);

    private static Rejection? CheckAttributes(ClaimAttributes? attributes)
    {
        if (attributes is null)
            return null;
        if (attributes.Count > EventLimits.Attributes)
            return PastLimit("attributes", $"has {attributes.Count} entries; the limit is {EventLimits.Attributes}");
        foreach (var (key, value) in attributes.Pairs)
        {
            if ((CheckName("attributes", key) ?? CheckText("attributes", value, EventLimits.AttributeValueLength)) is { } fault)
                return fault;
        }

        return null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Rejection? CheckName(string field, string? name) =>
        name is null ? null : string.IsNullOrWhiteSpace(name) ? Blank(field) : CheckText(field, name, EventLimits.NameLength);

    // PostgreSQL can store neither NUL nor half a surrogate pair.
    private static Rejection? CheckText(string field, string text, int maxLength)
    {
        if (text.Length > maxLength)
            return PastLimit(field, $"has {text.Length} characters; the limit is {maxLength}");
        if (!text.AsSpan().ContainsAnyExceptInRange('\u0001', '\uD7FF'))
            return null;
        for (var i = 0; i < text.Length; i++)
        {
            if (text[i] is not '\0' && !char.IsSurrogate(text[i]))
                continue;
            if (!char.IsSurrogatePair(text, i++))
                return new(RejectionCodes.InvalidValue, field, $"'{field}' holds a NUL or broken Unicode.");
        }

        return null;
    }

    private static Rejection? CheckAmounts(in EventFields fields) =>
        CheckAmount("amount", fields.Amount) ?? CheckAmount("outstanding", fields.Outstanding)
        ?? CheckAmount("incurred", fields.Incurred) ?? CheckAmount("change", fields.Change);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Rejection? CheckAmount(string field, decimal? amount) => amount is { } given ? CheckSize(field, given) : null;

    private static Rejection? CheckSize(string field, decimal amount) =>
        Math.Abs(amount) > EventLimits.Amount ? PastLimit(field, $"is {amount}; the limit is {EventLimits.Amount} of either sign") : null;

    private static Rejection? CheckDate(DateOnly date) =>
        date < EventLimits.EarliestDate || date > EventLimits.LatestDate
            ? PastLimit("date", $"is {date:O}, outside {EventLimits.EarliestDate:O} to {EventLimits.LatestDate:O}; check the year")
            : null;

    private static Rejection Blank(string field) => new(RejectionCodes.InvalidValue, field, $"'{field}' is blank.");

    private static Rejection Missing(string field) => new(RejectionCodes.MissingField, field, $"'{field}' is required.");

    private static Rejection PastLimit(string field, FormattableString fault) =>
        new(RejectionCodes.LimitExceeded, field, $"'{field}' {fault.ToString(CultureInfo.InvariantCulture)}.");
}
