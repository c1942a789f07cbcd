using ClaimsLedger.Claims;

namespace ClaimsLedger.Files;

/// <summary>A row an event. The parser judges each; all that is done here is to take off what a table adds by being a table.</summary>
internal static class EventRows
{
    public static void Offer(ClaimDraft draft, ClaimFile file, Span<ClaimRow> rows)
    {
        RowSequence.Arrange(rows, file.Profile.IsNewestFirst);
        var facts = new RepeatedFacts(draft, file, file.Table is null ? [] : rows);
        var start = draft.Offered.Count;
        var hasMovementCodes = false;
        foreach (var row in rows)
        {
            hasMovementCodes |= row.Type == RowType.Change;
            var fields = FieldsOf(draft, file, row);
            if (file.Table is null)
                draft.TryOffer(file, row, fields);
            else if (facts.Agrees(row) && IsClear(draft, file, row))
                OfferTableRow(draft, file, row, ref fields, ref facts);
        }

        if (file.HasCostTypeColumn)
            AmountEvidence.OfCostTypes(draft, file, start);
        if (hasMovementCodes)
            AmountEvidence.OfMovements(draft, file, start);
    }

    /// <summary>The event that the row's type names, with the row's amount where that type puts it.</summary>
    public static EventFields FieldsOf(ClaimDraft draft, ClaimFile file, ClaimRow row)
    {
        var fields = new EventFields
        {
            Source = row.Source ?? file.Source,
            EventId = row.EventId ?? ClaimDraft.UnderivedId,
            ClaimId = draft.ClaimId,
            Type = (EventKind?)row.Type,
            Date = row.Date,
            Sequence = row.Sequence,
            RowOrder = row.RowOrder.GetValueOrDefault(),
            Segment = row.Segment,
            Currency = row.Currency,
            Attributes = row.Attributes,
            Amount = row.Amount,
            Outstanding = row.Outstanding,
            Incurred = row.Incurred,
            Change = row.Change,
            Erodes = row.Erodes,
            Retracts = row.Retracts,
            Part = row.Part,
            CostType = row.CostType,
            Opening = row.Opening,
        };
        if (row.Type is RowType.Recovery or RowType.RecoveryOfEitherSign)
            (fields.Type, fields.Amount) = (EventKind.Paid, RecoverySign(file, row) * row.Amount);
        else if (row.Type is RowType.Outstanding or RowType.Incurred or RowType.Change)
            PlaceEstimate(ref fields, row);
        if (fields.Type == EventKind.Paid)
            fields.Erodes ??= file.Map.Erodes;
        return fields;
    }

    public static int RecoverySign(ClaimFile file, ClaimRow row) =>
        row.Type == RowType.Recovery || (row.Type == RowType.RecoveryOfEitherSign && file.Profile.FirstNegativeRecovery is null) ? -1 : 1;

    /// <summary>False, and the row is bad, if it is an estimate whose amount could be a level or a movement.</summary>
    public static bool IsClear(ClaimDraft draft, ClaimFile file, ClaimRow row)
    {
        if (row is not { Type: RowType.CaseEstimateChanged, Amount: not (null or 0), Outstanding: null, Incurred: null, Change: null })
            return true;
        draft.Reject(file.BadRow(row.Number, new Rejection(
            RejectionCodes.UnexpectedField,
            "amount",
            "an estimate's amount may be a level or a movement. Put it in a column for 'outstanding', 'incurred' or 'change', "
            + "or translate the row's type to one of those under 'codes' in a --map file.")));
        return false;
    }

    private static void PlaceEstimate(ref EventFields fields, ClaimRow row)
    {
        (fields.Type, fields.Amount) = (EventKind.CaseEstimateChanged, null);
        if (row.Amount is not { } amount)
            return;
        fields.Outstanding = row.Type == RowType.Outstanding ? amount : null;
        fields.Incurred = row.Type == RowType.Incurred ? amount : null;
        fields.Change = row.Type == RowType.Change ? amount : null;
    }

    private static void OfferTableRow(ClaimDraft draft, ClaimFile file, ClaimRow row, ref EventFields fields, ref RepeatedFacts facts)
    {
        DropFilling(ref fields);
        var changes = facts.Changes(row.Attributes);
        if (RepeatedFacts.Describes(row))
        {
            (fields.Segment, fields.Currency) = (row.Segment ?? facts.StraySegment, row.Currency ?? facts.StrayCurrency);
            draft.TryOffer(file, row, fields);
            return;
        }

        (fields.Segment, fields.Currency) = (null, null);
        if (row.Type != RowType.AttributesChanged)
            fields.Attributes = null;
        if (changes is null || row.Type == RowType.AttributesChanged)
            draft.TryOffer(file, row, fields);
        else
            draft.TryOffer(file, row, AttributesChange(draft, fields, changes), fields);
    }

    public static EventFields AttributesChange(ClaimDraft draft, in EventFields beside, ClaimAttributes changes) =>
        draft.NewEvent(EventKind.AttributesChanged, beside.Date!.Value, beside.Source!) with
        {
            Sequence = beside.Sequence,
            RowOrder = beside.RowOrder,
            Attributes = changes,
        };

    // Many systems write 0, or false, in a column that does not apply to the row.
    private static void DropFilling(ref EventFields fields)
    {
        var type = fields.Type;
        if (type is not EventKind.Paid)
            fields.Erodes = null;
        if (type?.MovesClaim() != true)
            (fields.Part, fields.CostType, fields.Opening) = (null, null, null);
        else if (type is EventKind.Voided)
            fields.CostType = null;
        if (fields.Amount is 0 && type is not (EventKind.Paid or EventKind.Settled))
            fields.Amount = null;

        // If an estimate has only zeros, it cannot be told which is meant, and the parser refuses more than one.
        if (type is EventKind.CaseEstimateChanged && fields is { Outstanding: null or 0, Incurred: null or 0, Change: null or 0 })
            return;
        if (fields.Outstanding is 0 && type is not EventKind.Reopened)
            fields.Outstanding = null;
        if (fields.Incurred is 0)
            fields.Incurred = null;
        if (fields.Change is 0)
            fields.Change = null;
    }
}
