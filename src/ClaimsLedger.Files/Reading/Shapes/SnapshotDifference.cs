using ClaimsLedger.Claims;

namespace ClaimsLedger.Files;

/// <summary>The events that take a claim from where the ledger has it to where a snapshot has it.</summary>
internal sealed class SnapshotDifference
{
    private readonly ClaimDraft draft;
    private readonly Snapshot snapshot;
    private readonly string source;
    private readonly DateOnly stamp;
    private readonly List<ClaimEvent> standing;
    private ClaimState state;

    /// <param name="stamp">The snapshot's date or, if it has none, one that is not before anything known.</param>
    public SnapshotDifference(ClaimDraft draft, Snapshot snapshot, string source, DateOnly stamp)
    {
        (this.draft, this.snapshot, this.source, this.stamp) = (draft, snapshot, source, stamp);
        standing = Snapshot.View(draft.Known, stamp);
        var history = ClaimFold.Fold(standing);
        state = history?.Latest ?? default;
        Finding = snapshot.Description.AddDifference(Events, draft, standing, source, stamp);

        if (history is not null && snapshot.Description.Attributes?.Except(history.AttributesAt(stamp)).ToList() is [_, ..] changed)
            Add(EventKind.AttributesChanged, stamp, fields => fields with { Attributes = ClaimAttributes.Of(changed) });
        if (snapshot.Status is ClaimStatus.Settled or ClaimStatus.Voided)
            MoveToClosed(snapshot.Status.Value);
        else
            MoveToOpen();
    }

    public List<EventFields> Events { get; } = [];

    public Finding? Finding { get; private set; }

    /// <summary>Something changed on a day that only an extract date could give.</summary>
    public bool LacksDate { get; private set; }

    private decimal Payment => snapshot.Paid is { } paid ? Money.Booked(paid) - state.Paid : 0;

    private static bool IsMovement(ClaimEvent e) => e is not (DescribingEvent or AttributesChanged);

    private void MoveToOpen()
    {
        var payment = Payment;
        var stated = snapshot.Outstanding ?? snapshot.Incurred - (state.Paid + payment);
        var level = stated is { } given ? Math.Max(0, Money.Booked(given)) : (decimal?)null;
        if (state.Status != ClaimStatus.Open && (snapshot.Status == ClaimStatus.Open || level > 0))
            Add(EventKind.Reopened, snapshot.TakenOn);

        // The payment erodes the estimate where that alone explains the new one.
        var eroded = Math.Max(0, state.Outstanding - Math.Max(0, payment));
        var erodes = payment != 0 && (level ?? eroded) == eroded;
        if (payment != 0)
            Add(EventKind.Paid, snapshot.TakenOn, fields => fields with { Amount = payment, Erodes = erodes });
        if (!erodes && level is not null && level != state.Outstanding)
            Add(EventKind.CaseEstimateChanged, snapshot.TakenOn, fields => fields with { Outstanding = level });
    }

    private void MoveToClosed(ClaimStatus closed)
    {
        var closing = state.Status == ClaimStatus.Open ? null : standing.FindLast(e => e is Settled or Voided);
        var date = snapshot.TakenOn ?? closing?.Date;
        if (snapshot.Settled is { } settled && (closing is null || (Snapshot.StampOf(closing) is not null && closing.Date != settled)))
        {
            // What another system has sent cannot be retracted from here, so the claim closes after it.
            var kept = standing.Where(e => IsMovement(e) && !IsOwn(e)).Select(e => e.Date).Append(settled).Max();
            if (closing is null || (IsOwn(closing) && closing.Date != kept))
                date = ClearWayToClose(kept, closing);
        }

        var payment = Payment;
        var closesNow = state.Status != closed;
        if (payment != 0 && !(closesNow && closed == ClaimStatus.Settled))
            Add(EventKind.Paid, date, fields => fields with { Amount = payment });
        if (closesNow && closed == ClaimStatus.Settled)
            Add(EventKind.Settled, date, fields => fields with { Amount = payment == 0 ? null : payment });
        else if (closesNow)
            Add(EventKind.Voided, date);
    }

    // A closing later than the snapshot that showed the last one is a second closing. Any other new date is a correction.
    private DateOnly ClearWayToClose(DateOnly date, ClaimEvent? closing)
    {
        var isCorrected = closing is not null && !(snapshot.TakenOn is not null && date > Snapshot.StampOf(closing));
        var inTheWay = standing.FindAll(
            e => IsMovement(e) && IsOwn(e) && (e.Date > date || (isCorrected && e.Date >= closing!.Date && e is not Reopened)));
        if (inTheWay.Count > 0)
        {
            Events.AddRange(inTheWay.Select(e => draft.NewEvent(EventKind.Retracted, stamp, source) with { Retracts = e.EventId }));
            Finding ??= Files.Finding.Corrected;
            state = ClaimFold.Fold(standing.Except(inTheWay))?.Latest ?? default;
        }

        if (state.Status != ClaimStatus.Open)
            Add(EventKind.Reopened, date);
        state = state with { Status = ClaimStatus.Open };
        return date;
    }

    private bool IsOwn(ClaimEvent e) => e.Source == source && Snapshot.StampOf(e) is not null;

    // Each event goes after all that its day already has.
    private void Add(EventKind kind, DateOnly? on, Func<EventFields, EventFields>? fill = null)
    {
        LacksDate |= on is null;
        var date = on ?? stamp;
        var orders = draft.Known.Where(e => e.Date == date).Select(e => e.Sequence ?? e.RowOrder)
            .Concat(Events.Where(e => e.Date == date).Select(e => e.Sequence ?? e.RowOrder));
        var order = Math.Min(orders.Append(0).Max(), long.MaxValue - 1) + 1;
        var fields = draft.NewEvent(kind, date, source);
        fields = order <= int.MaxValue ? fields with { RowOrder = (int)order } : fields with { Sequence = order };
        Events.Add(fill?.Invoke(fields) ?? fields);
    }
}
