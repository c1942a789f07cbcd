using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>An ultimate that is set by hand is an amount of one view of all an origin's claims, and says nothing of any other.</summary>
internal static class OverrideChecks
{
    /// <summary>For a basis that is to be kept, and is <paramref name="start"/> with <paramref name="given"/> laid over it.</summary>
    /// <exception cref="RefusalException">An override of the first would go on into another view.</exception>
    public static void RequireSameView(Basis start, Basis given)
    {
        var inherited = start.Without(ReserveBasis.All.Where(given.Has));
        var whole = start.With(given, ReserveBasis.All);
        var kept = SelectionChecks.Selections(inherited).FirstOrDefault(selection => selection.Ultimate is not null);
        if (kept is not null && ReserveBasis.Selects(whole) && !ClaimView.From(start).Equals(ClaimView.From(whole)))
            throw InOtherView(kept.Origins![0]);
    }

    /// <param name="basis">Of one segment, in which an override of <paramref name="origin"/> stands.</param>
    /// <param name="isOfSomeClaims">The claims were chosen by their attributes.</param>
    /// <exception cref="RefusalException">The override is stored, and the view or the claims are not the stored ones.</exception>
    public static void RequireStoredView(Basis basis, string origin, bool isOfSomeClaims)
    {
        if (!basis.IsStored(UltimateSelection.Assumption.Name))
            return;

        // Terms of reinsurance change nothing while the figures are gross.
        var idle = ClaimView.From(basis).Side == ReinsuranceBasis.Gross ? ViewAssumptions.Cover : [];
        var ofMoney = ViewAssumptions.All.Except([ViewAssumptions.Earned, HistoryStart.Assumption, .. idle]);
        if (ofMoney.Any(assumption => basis.Has(assumption) && !basis.IsStored(assumption.Name)))
            throw InOtherView(origin);

        if (isOfSomeClaims)
        {
            throw new RefusalException(
                RefusalCode.UnsupportedView,
                $"The ultimate of origin {origin} was set by hand for all its claims, and not for those that [[where]] chooses.");
        }
    }

    private static RefusalException InOtherView(string origin) =>
        new(RefusalCode.UnsupportedView, $"The ultimate of origin {origin} was set by hand in another view than this one.");
}
