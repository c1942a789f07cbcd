namespace ClaimsLedger.Claims;

/// <summary>The effect of each event on a claim, applied in order from an open claim with nothing paid.</summary>
internal sealed class LifeCycle(DateOnly reportDate, int eventCount, List<Anomaly> anomalies)
{
    private ClaimStatus status = ClaimStatus.Open;
    private decimal paid;
    private decimal outstanding;
    private int reopenings;

    public List<ClaimState> States { get; } = new(eventCount) { new ClaimState(reportDate, ClaimStatus.Open, 0, 0, 0) };

    public List<DatedAttributes> Attributes { get; } = [];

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

            case Paid payment:
                FlagIf(IsClosed, AnomalyKind.PaymentOnClosedClaim, e);
                var amount = Money.Booked(payment.Amount);
                paid += amount;
                if (payment.Erodes && amount > 0)
                    outstanding = Math.Max(0, outstanding - amount);
                break;

            case CaseEstimateChanged estimate:
                SetEstimate(estimate.Form, estimate.Amount, e);
                if (IsClosed && outstanding > 0)
                {
                    anomalies.Flag(AnomalyKind.EstimateOnClosedClaim, e);
                    Reopen();
                }

                break;

            case Settled settlement:
                paid += Money.Booked(settlement.Amount ?? 0);
                Close(ClaimStatus.Settled, e);
                break;

            case Voided:
                Close(ClaimStatus.Voided, e);
                break;

            case Reopened reopening:
                FlagIf(!IsClosed, AnomalyKind.ReopenedWhileOpen, e);
                if (IsClosed)
                    Reopen();
                if (reopening.Outstanding is { } level)
                    SetEstimate(EstimateForm.Outstanding, level, e);
                break;
        }

        FlagIf(e.Date < reportDate, AnomalyKind.DatedBeforeReport, e);
        var state = new ClaimState(date, status, paid, outstanding, reopenings);
        if (States[^1].Date == date)
            States[^1] = state;
        else
            States.Add(state);
    }

    private void SetEstimate(EstimateForm form, decimal amount, ClaimEvent cause)
    {
        var level = Money.Booked(amount) + form switch
        {
            EstimateForm.Incurred => -paid,
            EstimateForm.Change => outstanding,
            _ => 0,
        };
        FlagIf(level < 0, AnomalyKind.EstimateBelowZero, cause);
        outstanding = Math.Max(0, level);
    }

    private void Close(ClaimStatus closedAs, ClaimEvent cause)
    {
        FlagIf(IsClosed, AnomalyKind.ClosedTwice, cause);
        status = closedAs;
        outstanding = 0;
    }

    private void Reopen()
    {
        status = ClaimStatus.Open;
        reopenings++;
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
