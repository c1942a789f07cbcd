using ClaimsLedger.Claims;

namespace ClaimsLedger.Files;

/// <summary>
/// Turns cumulative amounts into payments. Each is the difference from what the ledger has by that day, and not from the
/// row before, so an extract may start anywhere in a claim's life, overlap another, or come after a later one.
/// </summary>
internal static class PaidToDate
{
    private const string IdPrefix = "to-date-";

    /// <param name="totals">In order. The amount of each is paid to date.</param>
    public static void Offer(ClaimDraft draft, ClaimFile file, IReadOnlyList<(ClaimRow Row, EventFields Total)> totals)
    {
        var payments = ClaimDraft.Standing(draft.Known).FindAll(e => AmountOf(e) != 0);
        var splits = totals.Select(total => (total.Total.Part is null, total.Total.CostType is null)).ToHashSet();
        var isWhole = splits.SetEquals([(true, true)]);
        var otherwise = isWhole || totals.Count == 0 ? [] : payments.FindAll(e => !splits.Contains((e.Part is null, e.CostType is null)));
        if (otherwise.Count > 0)
        {
            draft.Restates(file, isSure: true);
            foreach (var e in otherwise.Where(e => e.Source == file.Source))
            {
                draft.TryOfferAsNew(
                    file, totals[0].Row, IdPrefix, draft.NewEvent(EventKind.Retracted, e.Date, e.Source) with { Retracts = e.EventId });
            }
        }

        foreach (var account in totals.GroupBy(total => (total.Total.Part, total.Total.CostType)))
            Offer(draft, file, [.. account], new Queue<ClaimEvent>(payments.Where(e => isWhole || (e.Part, e.CostType) == account.Key)));
    }

    private static void Offer(ClaimDraft draft, ClaimFile file, List<(ClaimRow Row, EventFields Total)> totals, Queue<ClaimEvent> known)
    {
        var (paid, added) = (0m, 0m);
        foreach (var day in totals.GroupBy(total => total.Row.Date))
        {
            while (known.TryPeek(out var e) && e.Date <= day.Key)
                paid += AmountOf(known.Dequeue());

            // It takes the place of the row that reached the total, so that an estimate on a later row is not eroded by it.
            var total = day.Last().Total.Amount!.Value;
            var (row, payment) = day.Reverse().TakeWhile(other => other.Total.Amount == total).Last();
            var difference = Money.Booked(total) - paid;
            AmountEvidence.OfStep(draft, file, difference);
            if (difference != 0 && !file.Layout!.IsPlain && draft.Stored.Exists(e => e.Date == day.Key && IsOwn(e)))
                draft.Restates(file, isSure: true);
            if (difference != 0 && draft.TryOfferAsNew(file, row, IdPrefix, payment with { Amount = difference }))
                (paid, added) = (paid + difference, added + difference);
        }

        // A later total that is already in the ledger includes what was just added.
        if (added != 0 && known.FirstOrDefault(IsOwn) is { } later)
            draft.TryOfferAsNew(file, totals[^1].Row, IdPrefix, EventFields.Of(later) with { Amount = -added, Erodes = false });
    }

    private static bool IsOwn(ClaimEvent e) => e.EventId.StartsWith(IdPrefix, StringComparison.Ordinal);

    private static decimal AmountOf(ClaimEvent e) => Money.Booked(EventFields.Of(e).Amount ?? 0);
}
