using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using ClaimsLedger.Store;

namespace ClaimsLedger.Cli;

/// <summary>
/// The demo's past reviews: premium, a selected live basis, and the two quarter ends before its own, closed and approved.
/// </summary>
internal static class DemoReview
{
    private const string Reviewer = "demo-reviewer", Approver = "demo-approver";
    private const double PricedLossRatio = 0.7;

    public static readonly Basis Selected = Basis.Parse("""
        {"method": "selected", "lossRatio": 0.7, "retention": 250000,
         "selections": [
           {"weights": {"multi-state": 1}},
           {"segment": "liability", "weights": {"multi-state": 0.5, "chain-ladder:incurred": 0.5}},
           {"segment": "liability", "latest": 2, "weights": {"multi-state": 0.5, "bornhuetter-ferguson:incurred": 0.5},
            "reason": "Too immature for the chain ladder"}]}
        """);

    /// <summary>Does what an earlier run has not, and leaves alone what its user has changed since.</summary>
    public static async Task PrepareAsync(Ledger ledger, Book book, CancellationToken cancellation)
    {
        if (book.Premium.Count == 0)
            await ledger.Premium.ImportAsync(new([.. PremiumOf(book, cancellation)], "the simulation", Reviewer), cancellation);

        var history = new BasisHistory(ledger);
        if ((await history.CurrentAsync(cancellation)).Version == 0)
            await history.ChangeAsync(Selected, replaces: 0, Reviewer, "The first selections", cancellation);

        if ((await ledger.Closes.ListAsync(cancellation)).Count > 0)
            return;

        var (month, last) = (YearMonth.Of(DemoPortfolio.LoadedTo), default(string));
        foreach (var quarterEnd in (YearMonth[])[month - 6, month - 3])
        {
            var request = new CloseRequest(quarterEnd, Reviewer)
            {
                Basis = last is null ? Selected : Basis.Default,
                RollFrom = last,
                Commentary = "The claims are simulated. Liability's two newest origins lean on the priced loss ratio of 70%.",
            };
            last = (await ledger.Closes.CloseAsync(request, cancellation)).Close.Name;
            await ledger.Closes.ApproveAsync(last, Approver, reason: null, cancellation);
        }
    }

    /// <summary>Premium that grows with inflation, at the level at which each segment as a whole runs at the priced loss ratio.</summary>
    private static IEnumerable<PeriodPremium> PremiumOf(Book book, CancellationToken cancellation)
    {
        var (first, last) = (DemoPortfolio.Simulator.From.Year, DemoPortfolio.LoadedTo.Year);
        var years = Enumerable.Range(first, last - first + 1).ToList();
        double Index(int year) => Math.Pow(1 + DemoPortfolio.Simulator.Inflation, year - first);

        return from segment in ReserveAnalysis.Reserve(book, Basis.Default, cancellation).SegmentTotals!
               from year in years
               let amount = segment.Ultimate / PricedLossRatio * Index(year) / years.Sum(Index)
               select new PeriodPremium(
                   segment.Segment!, book.Currency, new(year, 1), new(year, 12), 1_000 * (decimal)Math.Round(amount / 1_000));
    }
}
