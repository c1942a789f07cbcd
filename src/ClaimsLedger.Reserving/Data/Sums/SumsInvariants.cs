namespace ClaimsLedger.Reserving;

/// <summary>
/// What is true of the sums of any claims. Sums that are stored, or wound back, or kept up event by event are checked before a
/// method reads them, so that a claim taken out twice gives no figure.
/// </summary>
internal static class SumsInvariants
{
    public static MovementTable Checked(MovementTable movements)
    {
        Require(movements.Totals.CellsBeforeTheirOrigin == 0, "a claim moves before its origin");
        foreach (var (_, balance) in movements.Totals.ByOrigin)
        {
            Require(balance is { OpenAgain: >= 0, Settled: >= 0, Voided: >= 0 }, "a number of claims is below zero");
            Require(balance.OpenAgain <= balance.Open, "more claims are open again than are open");
            Require(balance.OpenAgain <= balance.Reopened, "more claims are open again than were reopened");
            Require(balance.Outstanding >= 0, "the case estimates are below zero");
            Require(balance.Outstanding == 0 || balance.Open > 0, "closed claims have case estimates");
        }

        return movements;
    }

    public static StateSums Checked(StateSums states, MovementTable movements)
    {
        double open = 0, closed = 0;
        foreach (var balance in states.Balances())
        {
            Require(balance.Sizes.Count > 0, "a state has a balance and no claim");
            if (balance.State.IsOpen)
                open += balance.Sizes.Count;
            else
                closed += balance.Sizes.Count;
        }

        var total = movements.Total;
        Require(open == total.Open && closed == total.Finalised, "the states and the movements count different claims");
        return states;
    }

    private static void Require(bool holds, string otherwise)
    {
        if (!holds)
            throw new InvalidOperationException($"The sums are not those of any claims: {otherwise}. On a ledger, verify and rebuild it.");
    }
}
