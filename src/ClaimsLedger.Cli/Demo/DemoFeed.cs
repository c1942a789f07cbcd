using System.Globalization;
using ClaimsLedger.Claims;
using ClaimsLedger.Store;

namespace ClaimsLedger.Cli;

/// <summary>
/// Keeps the demo's figures moving with more claims of its last quarter, which reach the ledger late, without end. None of
/// their events is dated after the loaded ones, so the valuation date stays the one that was printed.
/// </summary>
internal sealed class DemoFeed(Ledger ledger)
{
    private const string Cursor = "demo-late-fed";
    private static readonly TimeSpan Pace = TimeSpan.FromSeconds(1);

    /// <summary>Goes on from where an earlier run stopped.</summary>
    public async Task RunAsync(CancellationToken stop)
    {
        using var timer = new PeriodicTimer(Pace);
        var fed = int.Parse(await ledger.Settings.GetAsync(Cursor, stop) ?? "0", CultureInfo.InvariantCulture);
        foreach (var step in LateClaims().Skip(fed))
        {
            await ledger.AppendAsync(step, stop);
            fed++;
            await ledger.Settings.SetAsync(Cursor, fed.ToString(CultureInfo.InvariantCulture), stop);
            await timer.WaitForNextTickAsync(stop);
        }
    }

    private static IEnumerable<ClaimEvent[]> LateClaims() => Enumerable.InfiniteSequence(DemoPortfolio.ClaimCount + 1L, 1)
        .Select(DemoPortfolio.Simulator.Claim)
        .Where(events => YearMonth.Of(events[0].Date) > YearMonth.Of(DemoPortfolio.LoadedTo) - 3)
        .SelectMany(StepsOf);

    // A step is what happens to one claim on one day. A loss is not known before its report, so its event comes with that one.
    private static IEnumerable<ClaimEvent[]> StepsOf(IReadOnlyList<ClaimEvent> claim) => claim
        .GroupBy(e => e is Occurred ? claim.OfType<Reported>().First().Date : e.Date)
        .Where(day => day.Key <= DemoPortfolio.LoadedTo)
        .Select(day => day.ToArray());
}
