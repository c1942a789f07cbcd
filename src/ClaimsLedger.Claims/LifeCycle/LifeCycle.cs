namespace ClaimsLedger.Claims;

/// <summary>The effect of each event on a claim, applied in order from an open claim with nothing paid.</summary>
internal sealed class LifeCycle(DateOnly reportDate, int eventCount, List<Anomaly> anomalies)
{
    private readonly Accounts accounts = new();
    private ClaimStatus status = ClaimStatus.Open;
    private int reopenings;

    public List<ClaimState> States { get; } = new(eventCount) { new ClaimState(reportDate, ClaimStatus.Open, 0, 0, 0) };

    public List<DatedAttributes> Attributes { get; } = [];

    public IReadOnlyList<AccountState> AccountStates => accounts.Timeline;

    public DateOnly? HistoryFrom { get; private set; }

    private bool IsClosed => status != ClaimStatus.Open;

    public void Apply(ClaimEvent e)
    {
        var date = e.Date < reportDate ? reportDate : e.Date;
        switch (e)
        {
            case DescribingEvent described:
                SetAttributes(date, described.Attributes);
                return;

            case AttributesChanged changed:
                SetAttributes(date, changed.Attributes);
                return;
        }

        Move(e, accounts.Of(e, status, States));
        FlagIf(e.Date < reportDate, AnomalyKind.DatedBeforeReport, e);
        if (e.IsOpening)
            HistoryFrom = date;

        accounts.Record(date, status);
        var state = new ClaimState(date, status, accounts.Paid, accounts.Outstanding, reopenings);
        if (States[^1].Date == date)
            States[^1] = state;
        else
            States.Add(state);
    }

    private void Move(ClaimEvent e, Account account)
    {
        switch (e)
        {
            case Paid payment:
                FlagIf(IsClosed, AnomalyKind.PaymentOnClosedClaim, e);
                var amount = Money.Booked(payment.Amount);
                account.Paid += amount;
                if (payment.Erodes && amount > 0)
                    account.Outstanding = Math.Max(0, account.Outstanding - amount);
                break;

            case CaseEstimateChanged estimate:
                SetEstimate(account, estimate.Form, estimate.Amount, e);
                if (account.Outstanding > 0)
                {
                    FlagIf(IsClosed, AnomalyKind.EstimateOnClosedClaim, e);
                    Open(e.Part);
                }

                break;

            case Settled settlement:
                account.Paid += Money.Booked(settlement.Amount ?? 0);
                Close(ClaimStatus.Settled, e);
                break;

            case Voided:
                Close(ClaimStatus.Voided, e);
                break;

            case Reopened reopening:
                FlagIf(!IsClosed && e.Part is null, AnomalyKind.ReopenedWhileOpen, e);
                Open(e.Part);
                if (reopening.Outstanding is { } level)
                    SetEstimate(account, EstimateForm.Outstanding, level, e);
                break;
        }
    }

    private void SetEstimate(Account account, EstimateForm form, decimal amount, ClaimEvent cause)
    {
        var level = Money.Booked(amount) + form switch
        {
            EstimateForm.Incurred => -account.Paid,
            EstimateForm.Change => account.Outstanding,
            _ => 0,
        };
        FlagIf(level < 0, AnomalyKind.EstimateBelowZero, cause);
        account.Outstanding = Math.Max(0, level);
    }

    // A claim closes with its last open part, and is voided only if every part was.
    private void Close(ClaimStatus closedAs, ClaimEvent cause)
    {
        FlagIf(IsClosed && cause.Part is null, AnomalyKind.ClosedTwice, cause);
        accounts.Close(cause.Part, closedAs);
        if (cause.Part is null)
            status = closedAs;
        else if (!accounts.KeepClaimOpen)
            status = accounts.HasSettledPart ? ClaimStatus.Settled : ClaimStatus.Voided;
    }

    private void Open(string? part)
    {
        accounts.Open(part);
        reopenings += IsClosed ? 1 : 0;
        status = ClaimStatus.Open;
    }

    private void SetAttributes(DateOnly date, ClaimAttributes changes)
    {
        if (changes.Count == 0)
            return;
        if (Attributes is [.., var last] && last.Date == date)
            Attributes[^1] = new DatedAttributes(date, last.Attributes.With(changes));
        else
            Attributes.Add(new DatedAttributes(date, Attributes is [.., var before] ? before.Attributes.With(changes) : changes));
    }

    private void FlagIf(bool untidy, AnomalyKind kind, ClaimEvent cause)
    {
        if (untidy)
            anomalies.Flag(kind, cause);
    }
}
