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
        var amounts = draft.Offered.Skip(start).Select(offer => offer.Event).OfType<Paid>().Select(payment => payment.Amount).ToList();
        var steps = amounts.Zip(amounts.Skip(1), (before, after) => Math.Sign(after - before)).ToList();
        draft.Find(file, Finding.PaymentRose, steps.Count(step => step > 0));
        draft.Find(file, Finding.PaymentLevel, steps.Count(step => step == 0));
        draft.Find(file, Finding.PaymentFell, steps.Count(step => step < 0));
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
