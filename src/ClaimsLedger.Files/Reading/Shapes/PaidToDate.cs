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
        var known = new Queue<ClaimEvent>(ClaimDraft.Standing(draft.Known).Where(e => AmountOf(e) != 0));
        var (paid, added) = (0m, 0m);
        foreach (var day in totals.GroupBy(total => total.Row.Date))
        {
            while (known.TryPeek(out var e) && e.Date <= day.Key)
                paid += AmountOf(known.Dequeue());

            // It takes the place of the row that reached the total, so that an estimate on a later row is not eroded by it.
            var total = day.Last().Total.Amount!.Value;
            var (row, payment) = day.Reverse().TakeWhile(other => other.Total.Amount == total).Last();
            var difference = Money.Booked(total) - paid;
            if (difference != 0 && draft.TryOfferAsNew(file, row, IdPrefix, payment with { Amount = difference }))
                (paid, added) = (paid + difference, added + difference);
        }

        // A later total that is already in the ledger includes what was just added.
        if (added != 0 && known.FirstOrDefault(e => e.EventId.StartsWith(IdPrefix, StringComparison.Ordinal)) is { } later)
            draft.TryOfferAsNew(file, totals[^1].Row, IdPrefix, EventFields.Of(later) with { Amount = -added, Erodes = false });
    }

    private static decimal AmountOf(ClaimEvent e) => Money.Booked(EventFields.Of(e).Amount ?? 0);
}
