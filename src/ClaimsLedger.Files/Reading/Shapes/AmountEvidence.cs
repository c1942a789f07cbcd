using ClaimsLedger.Claims;

namespace ClaimsLedger.Files;

/// <summary>
/// What a claim says about how an extract's amounts are meant. It is only ever used to refuse, never to choose: the next
/// extract might lead to another choice, and its rows would then not be known as repeats.
/// </summary>
internal static class AmountEvidence
{
    /// <summary>Payments go up and down. Paid to date hardly ever goes down.</summary>
    public static void OfPayments(ClaimDraft draft, ClaimFile file, int start)
    {
        if (file.Map.Amounts is not null)
            return;
        var accounts = draft.Offered.Skip(start).Select(offer => offer.Event).OfType<Paid>()
            .GroupBy(e => (e.Part, e.CostType), e => e.Amount);
        var steps = accounts.SelectMany(amounts => amounts.Zip(amounts.Skip(1), (before, after) => Math.Sign(after - before))).ToList();
        draft.Find(file, Finding.PaymentRose, steps.Count(step => step > 0));
        draft.Find(file, Finding.PaymentLevel, steps.Count(step => step == 0));
        draft.Find(file, Finding.PaymentFell, steps.Count(step => step < 0));
    }

    /// <summary>Paid to date plus outstanding is incurred, in a row that has all three.</summary>
    public static void OfIncurred(ClaimDraft draft, ClaimFile file, ClaimRow row)
    {
        if (row is not { Incurred: { } incurred, Outstanding: { } outstanding } || !file.Layout!.Has(Field.Paid))
            return;
        var paid = row.Paid ?? 0;
        var areWhole = decimal.IsInteger(incurred) && decimal.IsInteger(paid) && decimal.IsInteger(outstanding);
        if (Math.Abs(incurred - paid - outstanding) > Tie.Rounding(3 + row.Costs.Count, areWhole))
            draft.Find(file, Finding.IncurredDisagrees, amount: incurred - paid - outstanding);
    }

    /// <summary>Incurred less outstanding is paid to date, which shows whether a row's paid is that or only its own payment.</summary>
    public static void OfPaidBesideIncurred(ClaimDraft draft, ClaimFile file, ClaimRow[] rows)
    {
        if (file.Map.Amounts is not null || !file.Layout!.Has(Field.Incurred) || !file.Layout.Has(Field.Outstanding))
            return;
        foreach (var account in rows.GroupBy(row => (row.Part, row.CostType)))
        {
            var earlier = 0m;
            foreach (var row in account)
            {
                var beyondOwn = row.Incurred - row.Outstanding - row.Paid;
                if (earlier != 0 && row.Paid != 0 && (beyondOwn == 0 || beyondOwn == earlier))
                    draft.Find(file, beyondOwn == 0 ? Finding.PaidTiesAsTotal : Finding.PaidTiesAsPayment);
                earlier += row.Paid ?? 0;
            }
        }
    }

    /// <summary>Money under a cost type such as "recovery" comes in, and so should be negative.</summary>
    public static void OfRecovery(ClaimDraft draft, ClaimFile file, string? costType, decimal? paid)
    {
        if (paid is not (null or 0) && MoneyHeader.NamesRecovery(costType))
            draft.Find(file, paid > 0 ? Finding.RecoveryAdded : Finding.RecoveryTakenOff);
    }

    /// <summary>A snapshot's paid hardly ever falls, and it is the sum of the claim's transactions where a file has those.</summary>
    public static void OfTotals(ClaimDraft draft, ClaimFile file, Snapshot? before, Snapshot now)
    {
        if (before is null || now.Balances.All(balance => balance.Paid is null))
            return;
        var change = now.Balances.Sum(balance => balance.Paid ?? 0) - before.Balances.Sum(balance => balance.Paid ?? 0);
        if (!draft.HasOwnTransactions)
            OfStep(draft, file, change);
        else if (Math.Abs(change) > 1 && !draft.IsNewExtract)
            draft.Find(file, Finding.TransactionsDisagree, amount: change);
    }

    public static void OfStep(ClaimDraft draft, ClaimFile file, decimal change) =>
        draft.Find(file, change < 0 ? Finding.TotalFell : Finding.TotalRose, Math.Abs(change) < 0.01m ? 0 : 1);

    /// <summary>Counts the days with money in the first half of the file's span, which is where a new reading meets the old.</summary>
    public static void OfDays(ClaimDraft draft, ClaimFile file, int start)
    {
        if (!draft.IsBesideLedger || file.Profile is not { OldestDate: { } first, NewestDate: { } last })
            return;
        var days = draft.Offered.Skip(start).Select(offer => offer.Event).Where(Rereading.IsMoney).Select(e => e.Date).Distinct();
        draft.Find(file, Finding.DayOfPast, days.Count(day => 2 * day.DayNumber <= first.DayNumber + last.DayNumber));
    }

    /// <summary>
    /// A level replaces only the estimate of its own part and cost type, so one that is split otherwise would be added to it.
    /// </summary>
    public static void OfSplit(ClaimDraft draft, ClaimFile file, int start)
    {
        var offered = draft.Offered.Skip(start).Select(offer => offer.Event).Where(Rereading.IsMoney).ToList();
        var setsLevel = offered.Exists(e => e is CaseEstimateChanged { Form: not EstimateForm.Change } && !draft.WasStored(e));
        if (!setsLevel || draft.Overlap == Overlap.Append || (file.Shape == FileShape.Events && file.Layout?.IsInferred != true))
            return;

        var splits = offered.Select(e => (e.Part is null, e.CostType is null)).ToHashSet();
        var accounts = ClaimFold.Fold(draft.Known) is { } claim ? Snapshot.AccountsOf(claim) : [];
        if (accounts.Any(account => account.Outstanding > 0 && !splits.Contains((account.Part is null, account.CostType is null))))
            draft.Find(file, Finding.OtherSplit);
    }

    /// <summary>Where payments and estimates are typed alike, some payments meet an estimate of their own type.</summary>
    public static void OfCostTypes(ClaimDraft draft, ClaimFile file, int start)
    {
        var offered = draft.Offered.Skip(start).Select(offer => offer.Event).ToList();
        foreach (var payment in offered.OfType<Paid>())
            OfRecovery(draft, file, payment.CostType, payment.Amount);

        var estimated = offered.OfType<CaseEstimateChanged>().Select(e => e.CostType).ToHashSet();
        foreach (var payment in offered.Where(e => e is Paid { Erodes: true, Amount: > 0 } && estimated.Count > 0))
            draft.Find(file, estimated.Contains(payment.CostType) ? Finding.ErodesOwnEstimate : Finding.ErodesOtherEstimate);
    }

    /// <summary>On a finished claim the movements add up to zero if they include the payments, and to the payments if not.</summary>
    public static void OfMovements(ClaimDraft draft, ClaimFile file, int start)
    {
        if (file.Map.Erodes is not null || file.Layout!.Has(Field.Erodes))
            return;
        var (moved, eroded) = (0m, 0m);
        foreach (var offer in draft.Offered.Skip(start))
        {
            if (offer.Event is CaseEstimateChanged { Form: EstimateForm.Change } movement)
                moved += movement.Amount;
            else if (offer.Event is Paid { Erodes: true, Amount: > 0 } payment && moved > 0)
                eroded += payment.Amount;
        }

        if (eroded == 0)
            return;
        draft.Find(file, Finding.MovementsAndPayments);
        if (moved == 0 || moved == eroded)
            draft.Find(file, moved == 0 ? Finding.MovementsNetToZero : Finding.MovementsNetToPaid);
    }
}
