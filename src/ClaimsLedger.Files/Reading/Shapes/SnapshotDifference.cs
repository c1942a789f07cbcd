using ClaimsLedger.Claims;

namespace ClaimsLedger.Files;

/// <summary>The events that take a claim from where the ledger has it to where a snapshot has it.</summary>
internal sealed class SnapshotDifference
{
    private readonly ClaimDraft draft;
    private readonly bool opensHistory;

    /// <param name="stamp">The snapshot's date or, if it has none, one that is not before anything known.</param>
    public SnapshotDifference(ClaimDraft draft, Snapshot snapshot, string source, DateOnly stamp)
    {
        (this.draft, Source, Stamp, TakenOn) = (draft, source, stamp, snapshot.TakenOn);
        Standing = Snapshot.View(draft.Known, stamp);
        History = ClaimFold.Fold(Standing);
        opensHistory = snapshot.IsOpening;
        Finding = snapshot.Description.AddDifference(Events, draft, Standing, source, stamp);
        if (History is not null && snapshot.Description.Attributes?.Except(History.AttributesAt(stamp)).ToList() is [_, ..] changed)
            Add(EventKind.AttributesChanged, stamp, fields => fields with { Attributes = ClaimAttributes.Of(changed) });

        IsKeptWhole = snapshot.IsSplit && !snapshot.Fits(History);
        var parts = (IsKeptWhole ? snapshot.AsWhole() : snapshot).Balances.GroupBy(balance => balance.Part)
            .Select(balances => new PartDifference(this, [.. balances]))
            .OrderBy(part => part.Whole.IsClosed)
            .ToList();
        NameNewParts(parts, snapshot.Description.Reported);
        parts.ForEach(part => part.Move());
    }

    public List<EventFields> Events { get; } = [];

    public Finding? Finding { get; set; }

    /// <summary>Something changed on a day that only an extract date could give.</summary>
    public bool LacksDate { get; private set; }

    /// <summary>The ledger has the claim's money without the snapshot's parts or cost types, so their sums were compared.</summary>
    public bool IsKeptWhole { get; }

    public bool MovesClaim => Events.Exists(e => e.Type!.Value.MovesClaim());

    public string Source { get; }

    public DateOnly Stamp { get; }

    public DateOnly? TakenOn { get; }

    /// <summary>The events that count at the snapshot's date.</summary>
    public List<ClaimEvent> Standing { get; }

    public ClaimHistory? History { get; private set; }

    public bool IsOwn(ClaimEvent e) => e.Source == Source && Snapshot.StampOf(e) is not null;

    public void Retract(List<ClaimEvent> events)
    {
        Events.AddRange(events.Select(e => draft.NewEvent(EventKind.Retracted, Stamp, Source) with { Retracts = e.EventId }));
        Finding ??= Files.Finding.Corrected;
        Standing.RemoveAll(events.Contains);
        History = ClaimFold.Fold(Standing);
    }

    // Each event goes after all that its day already has.
    public void Add(EventKind kind, DateOnly? on, Func<EventFields, EventFields> fill)
    {
        LacksDate |= on is null;
        var date = on ?? Stamp;
        var orders = draft.Known.Where(e => e.Date == date).Select(e => e.Sequence ?? e.RowOrder)
            .Concat(Events.Where(e => e.Date == date).Select(e => e.Sequence ?? e.RowOrder));
        var order = Math.Min(orders.Append(0).Max(), long.MaxValue - 1) + 1;
        var fields = fill(draft.NewEvent(kind, date, Source));
        fields = order <= int.MaxValue ? fields with { RowOrder = (int)order } : fields with { Sequence = order };

        // Money that has a settlement date of its own is not brought forward.
        var isBroughtForward = opensHistory && date == TakenOn && (fields.Amount ?? fields.Outstanding) is not (null or 0);
        Events.Add(isBroughtForward ? fields with { Opening = true } : fields);
    }

    // Otherwise the claim would close with the first part that settled, before the others were heard of.
    private void NameNewParts(List<PartDifference> parts, DateOnly? reported)
    {
        if (parts.Count < 2 || History?.Latest.Status is ClaimStatus.Settled or ClaimStatus.Voided)
            return;
        var hasMoved = Standing.Exists(e => e.Kind.MovesClaim());
        var firstClosing = parts.Where(part => part.IsOpenNow).Min(part => part.Whole.Settled);
        foreach (var part in parts.Where(part => part.IsNew))
        {
            Add(
                EventKind.CaseEstimateChanged,
                hasMoved ? firstClosing ?? TakenOn : reported,
                fields => fields with { Part = part.Name, Outstanding = 0 });
        }
    }
}
