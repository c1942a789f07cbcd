using System.Runtime.InteropServices;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Files;

/// <summary>One claim's rows in a transaction extract. Its repeated dates give their events once, and a row may give several.</summary>
internal sealed class TransactionRows(ClaimDraft draft, ClaimFile file, ClaimRow[] rows)
{
    private readonly List<EventFields> events = [];
    private readonly ColumnLayout layout = file.Layout!;

    private bool IsCumulative => layout.Amounts == PaidAmounts.Cumulative;

    public static void Offer(ClaimDraft draft, ClaimFile file, Span<ClaimRow> rows)
    {
        foreach (var row in rows)
            row.Date ??= file.ExtractDate;
        RowSequence.Arrange(rows, file.Profile.IsNewestFirst);
        var all = rows.ToArray();
        FindTwoLosses(draft, file, all);
        new TransactionRows(draft, file, all).Offer();
    }

    private static void FindTwoLosses(ClaimDraft draft, ClaimFile file, ClaimRow[] rows)
    {
        if (rows is [{ Occurred: { } loss }, ..] && Array.Find(rows, row => row.Occurred is { } own && own != loss) is { } other)
            draft.FindPair(file, Finding.TwoLosses, rows[0], other);
    }

    // Payments and movements add up alike whether they are split or not, so a claim that the ledger has whole stays whole.
    private bool SplitsCosts()
    {
        var stored = draft.Stored.FindAll(Rereading.IsMoney);
        var isHeldWhole = stored.Count > 0 && stored.TrueForAll(e => e is { Part: null, CostType: null })
            && draft.Overlap != Overlap.Restate;
        var dependsOnSplit = IsCumulative || rows.Any(row =>
            (row.Outstanding ?? row.Incurred) is not null
            || row.Type is RowType.Outstanding or RowType.Incurred
            || (row.Part is not null
                && (row.Status is not null || row.Settled is not null || row.Type is RowType.Settled or RowType.Voided)));
        if (isHeldWhole && !dependsOnSplit)
            Array.ForEach(rows, row => (row.Part, row.CostType) = (null, null));

        var amounts = layout.Columns.Where(column => column.Field.IsMoney() && column.CostType != MoneyHeader.Recovery)
            .GroupBy(column => column.Field);
        return !isHeldWhole && amounts.All(columns => columns.Any(column => column.CostType is not null));
    }

    private void Offer()
    {
        var facts = new RepeatedFacts(draft, file, rows);
        if (layout.Has(Field.Occurred) || layout.Has(Field.Reported))
        {
            facts.Changes(rows[0].Attributes);
            Describe(facts);
        }

        var start = draft.Offered.Count;
        var splitsCosts = SplitsCosts();
        var lifeCycles = rows.GroupBy(row => row.Part ?? "")
            .ToDictionary(part => part.Key, part => new TransactionStatuses(draft, file, [.. part]));
        var totals = new List<(ClaimRow Row, EventFields Total)>();
        foreach (var row in rows)
        {
            events.Clear();
            ClaimRow[] shares = splitsCosts && row.Costs.Count > 0 ? [.. row.ByCostType()] : [row];
            var isTaken = facts.Agrees(row) && EventRows.IsClear(draft, file, row)
                && TryTranslate(row, shares, ref facts, lifeCycles[row.Part ?? ""])
                && draft.TryOffer(file, row, CollectionsMarshal.AsSpan(events));
            if (!isTaken || !IsCumulative || row.Date is null)
                continue;
            AmountEvidence.OfIncurred(draft, file, row);
            totals.AddRange(shares.Where(share => Payment(share) is not null).Select(share => (row, PaymentEvent(share, Payment(share)))));
        }

        foreach (var lifeCycle in lifeCycles.Values)
            lifeCycle.OfferClosings(rows);
        if (file.HasCostTypeColumn)
            AmountEvidence.OfCostTypes(draft, file, start);
        AmountEvidence.OfMovements(draft, file, start);
        if (!IsCumulative)
        {
            AmountEvidence.OfPayments(draft, file, start);
            AmountEvidence.OfPaidBesideIncurred(draft, file, rows);
        }

        draft.DeriveIds(start);
        if (IsCumulative)
            PaidToDate.Offer(draft, file, totals);
    }

    // The newest row that gives a date has the last word, as a correction would. A claim is as old as its oldest part.
    private void Describe(RepeatedFacts facts)
    {
        DateOnly? Stated(RowType type, Func<ClaimRow, DateOnly?> date) =>
            Array.Exists(rows, row => row.Type == type)
                ? null
                : rows.GroupBy(row => row.Part).Min(part => part.Select(date).LastOrDefault(stated => stated is not null));

        var (occurred, reported) = (Stated(RowType.Occurred, row => row.Occurred), Stated(RowType.Reported, row => row.Reported));
        var description = new Description(occurred, reported, facts.Segment, facts.Currency, rows[0].Attributes);
        var (source, knownOn) = (rows[0].Source ?? file.Source, file.Profile.NewestDate ?? (reported ?? occurred).GetValueOrDefault());
        var standing = ClaimDraft.Standing(draft.Known);
        var finding = description.AddDifference(events, draft, standing, source, knownOn);

        // An older extract, imported again, must not undo the corrections of a newer one.
        var isOutdated = finding == Finding.Corrected && draft.Known.Exists(e => e.Date > knownOn);
        if (finding is { } found && !isOutdated)
            draft.Find(file, found);
        if (events.Count > 0 && !isOutdated)
        {
            draft.TryOfferAsNew(file, rows[0], idPrefix: "", CollectionsMarshal.AsSpan(events));
            return;
        }

        // What the dates gave before is offered again, and so counts as duplicates.
        var repeats = standing.Where(e => e.Source == source && (e is Occurred ? occurred : e is Reported ? reported : null) == e.Date);
        draft.Offered.AddRange(repeats.Select(e => new OfferedEvent(e, rows[0].Tag.Value)));
    }

    /// <param name="shares">The row's amounts, by cost type.</param>
    private bool TryTranslate(ClaimRow row, ClaimRow[] shares, ref RepeatedFacts facts, TransactionStatuses lifeCycle)
    {
        var (payment, estimate) = (Payment(row), Estimate(row));
        if (row.Date is null && row.Type is null && payment is null or 0 && estimate?.Amount is null or 0)
            return true;
        if (Fault(row, payment, estimate is not null) is { } fault)
        {
            draft.Reject(file.BadRow(row.Number, fault));
            return false;
        }

        var changes = facts.Changes(row.Attributes);
        if (row.Type is RowType.Occurred or RowType.Reported)
        {
            events.Add(
                Event(row, (EventKind)row.Type) with { Segment = facts.Segment, Currency = facts.Currency, Attributes = row.Attributes });
        }
        else if ((row.Type == RowType.AttributesChanged ? row.Attributes : changes) is { } attributes)
        {
            events.Add(Event(row, EventKind.AttributesChanged) with { Attributes = attributes });
        }

        var move = lifeCycle.MoveOn(row);
        if (move == EventKind.Reopened || row.Type == RowType.Retracted)
            events.Add(Event(row, move ?? EventKind.Retracted) with { Retracts = row.Retracts });
        foreach (var share in shares)
            AddMoney(share);
        if (move is EventKind.Settled or EventKind.Voided)
            events.Add(Event(row, move.Value));
        return true;
    }

    private void AddMoney(ClaimRow row)
    {
        if (!IsCumulative && Payment(row) is not (null or 0) and var payment)
            events.Add(PaymentEvent(row, payment));
        if (Estimate(row) is var (form, amount))
        {
            events.Add(Event(row, EventKind.CaseEstimateChanged) with
            {
                Outstanding = form == EstimateForm.Outstanding ? amount : null,
                Incurred = form == EstimateForm.Incurred ? amount : null,
                Change = form == EstimateForm.Change ? amount : null,
            });
        }
    }

    private Rejection? Fault(ClaimRow row, decimal? payment, bool hasEstimate) => row.Type switch
    {
        _ when row.Date is null => Missing("date", "'date' is required. For rows that have none, give --extract-date."),
        null when row.Amount is not (null or 0) && layout.Has(Field.Type) => Missing("type", "'type' is required."),
        RowType.Paid or RowType.Recovery or RowType.RecoveryOfEitherSign when payment is null =>
            Missing("amount", "a payment needs an amount."),
        RowType.Recovery or RowType.RecoveryOfEitherSign when IsCumulative => new(
            RejectionCodes.InvalidValue,
            "type",
            "a recovery cannot be told from cumulative amounts. Translate its type to 'paid' if the amount is net paid to date."),
        _ when row.Type.IsEstimate() && !hasEstimate && (row.Amount ?? row.Change ?? row.IncurredChange) is null =>
            Missing("outstanding", "an estimate needs an amount."),
        { } type when !row.Type.IsEstimate() && !row.Type.MayPay() && row.Amount is not (null or 0) => new(
            RejectionCodes.UnexpectedField,
            "amount",
            $"an amount on a '{type.Name()}' row may be a payment or an estimate. Put it in a column for 'paid' or 'outstanding'."),
        _ => null,
    };

    private static Rejection Missing(string field, string message) => new(RejectionCodes.MissingField, field, message);

    private decimal? Payment(ClaimRow row) =>
        row.Type.MayPay() ? EventRows.RecoverySign(file, row) * (row.Paid ?? row.Amount)
        : IsCumulative && row.Paid == 0 ? null
        : row.Paid;

    private (EstimateForm Form, decimal Amount)? Estimate(ClaimRow row)
    {
        if (row is { Type: RowType.Outstanding or RowType.Incurred or RowType.Change, Amount: { } amount })
            return (FormOf(row.Type.Value), amount);

        // A file that fills every column writes zero where a row says nothing of the estimate.
        var zeroIsFilling = row.Type is not null && !row.Type.IsEstimate() && !file.Profile.PaymentsStateLevels;
        decimal? Level(decimal? level) => zeroIsFilling && level == 0 ? null : level;

        if (Level(row.Outstanding) is { } outstanding)
            return (EstimateForm.Outstanding, outstanding);

        var changeBeyondPayment = row.IncurredChange - (Payment(row) ?? 0);
        if ((row.Change ?? changeBeyondPayment) is { } change)
            return change == 0 ? null : (EstimateForm.Change, change);

        return Level(row.Incurred) is { } incurred ? (EstimateForm.Incurred, incurred) : null;
    }

    private static EstimateForm FormOf(RowType type) => type switch
    {
        RowType.Outstanding => EstimateForm.Outstanding,
        RowType.Incurred => EstimateForm.Incurred,
        _ => EstimateForm.Change,
    };

    // A movement on the payment's own row says all that the payment did to the estimate.
    private EventFields PaymentEvent(ClaimRow row, decimal? amount) => Event(row, EventKind.Paid) with
    {
        Amount = amount,
        Erodes = row.IncurredChange is null && (row.Erodes ?? file.Map.Erodes ?? row.Change is null or 0),
    };

    // The event that a row's type names takes the row's id, and each further one adds its own type to that.
    private EventFields Event(ClaimRow row, EventKind kind) => draft.NewEvent(kind, row.Date!.Value, row.Source ?? file.Source) with
    {
        EventId = row.EventId is null || (IsCumulative && kind == EventKind.Paid) ? ClaimDraft.UnderivedId : IdOf(row, kind),
        Sequence = row.Sequence,
        RowOrder = row.RowOrder.GetValueOrDefault(),
        Part = kind.MovesClaim() ? row.Part : null,
        CostType = kind is EventKind.Paid or EventKind.CaseEstimateChanged ? row.CostType : null,
        Opening = kind.MovesClaim() ? row.Opening : null,
    };

    private static string IdOf(ClaimRow row, EventKind kind) =>
        row is { Costs.Count: > 0, CostType: { } costType } ? $"{row.EventId}/{kind.Name()}/{costType}"
        : IsMain(row, kind) ? row.EventId!
        : $"{row.EventId}/{kind.Name()}";

    private static bool IsMain(ClaimRow row, EventKind kind) => kind == row.Type switch
    {
        null or RowType.Recovery or RowType.RecoveryOfEitherSign => EventKind.Paid,
        RowType.Outstanding or RowType.Incurred or RowType.Change => EventKind.CaseEstimateChanged,
        var type => (EventKind)type,
    };
}
