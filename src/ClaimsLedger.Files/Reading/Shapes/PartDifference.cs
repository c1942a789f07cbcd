using ClaimsLedger.Claims;

namespace ClaimsLedger.Files;

/// <summary>Takes one part of a claim, or a claim that has none, to where a snapshot has it.</summary>
/// <param name="stated">One for each cost type.</param>
internal sealed class PartDifference(SnapshotDifference claim, IReadOnlyList<StatedBalance> stated)
{
    private bool isReopened;

    public string? Name => stated[0].Part;

    public StatedBalance Whole { get; } = StatedBalance.Sum(stated);

    public bool IsNew => Accounts.Count == 0;

    public bool IsOpenNow => Status == ClaimStatus.Open;

    private bool HasCostTypes => stated.Any(balance => balance.CostType is not null);

    private List<AccountState> Accounts =>
        claim.History is { } history ? [.. Snapshot.AccountsOf(history).Where(account => Name is null || account.Part == Name)] : [];

    private ClaimStatus Status => isReopened ? ClaimStatus.Open
        : Name is not null && Accounts is [var first, ..] ? first.Status
        : claim.History?.Latest.Status ?? ClaimStatus.Open;

    public void Move()
    {
        if (Whole.IsClosed)
            MoveToClosed(Whole.Status!.Value);
        else
            MoveToOpen();
    }

    private List<AccountState> AccountsOf(StatedBalance balance) =>
        Accounts.FindAll(account => !HasCostTypes || account.CostType == balance.CostType);

    private decimal PaymentOf(StatedBalance balance) =>
        balance.Paid is { } paid ? Money.Booked(paid) - AccountsOf(balance).Sum(account => account.Paid) : 0;

    private decimal? LevelOf(StatedBalance balance)
    {
        var paid = AccountsOf(balance).Sum(account => account.Paid) + PaymentOf(balance);
        if ((balance.Outstanding ?? balance.Incurred - paid) is not { } level)
            return null;
        return balance.IsClosed ? 0 : Math.Max(0, Money.Booked(level));
    }

    private void MoveToOpen()
    {
        if (!IsOpenNow && (Whole.Status == ClaimStatus.Open || stated.Any(balance => LevelOf(balance) > 0)))
            Add(EventKind.Reopened, claim.TakenOn);
        foreach (var balance in stated)
            MoveMoney(balance);

        // A cost type that the extract no longer lists has nothing outstanding.
        if (HasCostTypes && stated.Any(balance => LevelOf(balance) is not null))
            Release(Accounts.Where(account => stated.All(balance => balance.CostType != account.CostType)));
    }

    private void MoveMoney(StatedBalance balance)
    {
        var (accounts, payment, level) = (AccountsOf(balance), PaymentOf(balance), LevelOf(balance));
        var outstanding = accounts.Sum(account => account.Outstanding);
        var others = accounts.FindAll(account => account.Outstanding > 0 && (account.Part, account.CostType) != (Name, balance.CostType));

        // The payment erodes the estimate where that alone explains the new one.
        var eroded = Math.Max(0, outstanding - Math.Max(0, payment));
        var erodes = payment != 0 && (level ?? eroded) == eroded && others.Count == 0;
        if (payment != 0)
            Add(EventKind.Paid, claim.TakenOn, fields => fields with { CostType = balance.CostType, Amount = payment, Erodes = erodes });
        if (erodes || level is null || level == outstanding)
            return;

        Release(others);
        Add(EventKind.CaseEstimateChanged, claim.TakenOn, fields => fields with { CostType = balance.CostType, Outstanding = level });
    }

    private void Release(IEnumerable<AccountState> accounts)
    {
        foreach (var account in accounts.Where(account => account.Outstanding > 0))
        {
            claim.Add(
                EventKind.CaseEstimateChanged,
                claim.TakenOn,
                fields => fields with { Part = account.Part, CostType = account.CostType, Outstanding = 0 });
        }
    }

    private bool IsMisdated(ClaimEvent closing, DateOnly settled) =>
        Snapshot.StampOf(closing) is not null && closing.Date != settled && Bears(closing);

    private void MoveToClosed(ClaimStatus closed)
    {
        var closing = IsOpenNow ? null : claim.Standing.FindLast(e => e is Settled or Voided && (Bears(e) || e.Part is null));
        var date = claim.TakenOn ?? closing?.Date;
        if (Whole.Settled is { } settled && (closing is null || IsMisdated(closing, settled)))
        {
            // What another system has sent cannot be retracted from here, so the claim closes after it.
            var kept = claim.Standing.Where(e => Bears(e) && !claim.IsOwn(e)).Select(e => e.Date).Append(settled).Max();
            if (closing is null || (claim.IsOwn(closing) && closing.Date != kept))
                date = ClearWayToClose(kept, closing);
        }

        var closesNow = Status != closed || (IsNew && Name is not null);
        var payments = stated.Select(balance => (balance.CostType, Amount: PaymentOf(balance))).Where(payment => payment.Amount != 0)
            .ToList();
        var final = closesNow && closed == ClaimStatus.Settled && payments is [{ CostType: null } only] ? only.Amount : (decimal?)null;
        foreach (var (costType, amount) in final is null ? payments : [])
            Add(EventKind.Paid, date, fields => fields with { CostType = costType, Amount = amount });
        if (closesNow)
            Add(closed == ClaimStatus.Settled ? EventKind.Settled : EventKind.Voided, date, fields => fields with { Amount = final });
    }

    // A closing later than the snapshot that showed the last one is a second closing. Any other new date is a correction.
    private DateOnly ClearWayToClose(DateOnly date, ClaimEvent? closing)
    {
        var isCorrected = closing is not null && !(claim.TakenOn is not null && date > Snapshot.StampOf(closing));
        var inTheWay = claim.Standing.FindAll(
            e => Bears(e) && claim.IsOwn(e) && (e.Date > date || (isCorrected && e.Date >= closing!.Date && e is not Reopened)));
        if (inTheWay.Count > 0)
            claim.Retract(inTheWay);
        if (!IsOpenNow)
            Add(EventKind.Reopened, date);
        isReopened = true;
        return date;
    }

    private bool Bears(ClaimEvent e) => e.Kind.MovesClaim() && (Name is null || e.Part == Name);

    private void Add(EventKind kind, DateOnly? on, Func<EventFields, EventFields>? fill = null) =>
        claim.Add(kind, on, fields => (fill?.Invoke(fields) ?? fields) with { Part = Name });
}
