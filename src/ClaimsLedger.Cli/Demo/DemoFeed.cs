using System.Globalization;
using ClaimsLedger.Claims;
using ClaimsLedger.Store;

namespace ClaimsLedger.Cli;

/// <summary>
/// Keeps the demo's figures moving through the year after the loaded claims, and closes each month as it ends. When the
/// year is over it adds more claims of that year, which reach the ledger late, without end.
/// </summary>
internal sealed class DemoFeed(Ledger ledger)
{
    private const string Cursor = "demo-fed";

    private static readonly TimeSpan Pace = TimeSpan.FromSeconds(1);

    /// <summary>Early in a year, a yearly triangle begins with a few weeks' payments, and its factors mean little.</summary>
    public static YearMonth FirstMonth => YearMonth.Of(LastDay) - 1;

    private static DateOnly LastDay => DemoPortfolio.Simulator.To;

    /// <summary>Stores at once what happens before <see cref="FirstMonth"/>, with two closes for the dashboard to bridge.</summary>
    public async Task SkipAheadAsync(CancellationToken cancellation)
    {
        if (await ledger.Settings.GetAsync(Cursor, cancellation) is not null)
            return;
        var skipped = TheYear().TakeWhile(step => step.Day < FirstMonth.FirstDay).ToList();
        await ledger.ImportAsync(skipped.SelectMany(step => step.Events), new ImportOptions { SkipRejected = true }, cancellation);
        await CloseAsync(FirstMonth - 2, cancellation);
        await CloseAsync(FirstMonth - 1, cancellation);
        await MarkAsync(skipped.Count, cancellation);
    }

    /// <summary>Goes on from where an earlier run stopped.</summary>
    public async Task RunAsync(CancellationToken stop)
    {
        using var timer = new PeriodicTimer(Pace);
        var fed = int.Parse(await ledger.Settings.GetAsync(Cursor, stop) ?? "0", CultureInfo.InvariantCulture);
        var open = default(YearMonth?);
        foreach (var step in TheYear().Concat(LateClaims()).Skip(fed))
        {
            if (open != (open = YearMonth.Of(step.Day)))
                await CloseAsync(open.Value - 1, stop);
            await ledger.AppendAsync(step.Events, stop);
            await MarkAsync(++fed, stop);
            await timer.WaitForNextTickAsync(stop);
        }
    }

    private static IEnumerable<Step> TheYear() => Enumerable.Range(1, DemoPortfolio.ClaimCount)
        .SelectMany(number => StepsOf(DemoPortfolio.Simulator.Claim(number))).OrderBy(step => step.Day);

    private static IEnumerable<Step> LateClaims() => Enumerable.InfiniteSequence(DemoPortfolio.ClaimCount + 1L, 1)
        .Select(DemoPortfolio.Simulator.Claim).Where(events => events[0].Date > DemoPortfolio.LoadedTo)
        .SelectMany(StepsOf).Select(step => step with { Day = LastDay });

    // A loss is not known before its report, so its event comes with that one.
    private static IEnumerable<Step> StepsOf(IReadOnlyList<ClaimEvent> claim) => claim
        .GroupBy(e => e is Occurred ? claim.OfType<Reported>().First().Date : e.Date)
        .Where(day => day.Key > DemoPortfolio.LoadedTo && day.Key <= LastDay)
        .Select(day => new Step(day.Key, [.. day]));

    private Task MarkAsync(int steps, CancellationToken cancellation) =>
        ledger.Settings.SetAsync(Cursor, steps.ToString(CultureInfo.InvariantCulture), cancellation);

    private async Task CloseAsync(YearMonth month, CancellationToken cancellation)
    {
        if ((await ledger.Closes.ListAsync(cancellation)).Any(close => close.Month == month))
            return;
        try
        {
            var basis = (await new BasisHistory(ledger).CurrentAsync(cancellation)).ToBasis();
            await ledger.Closes.CloseAsync(new CloseRequest(month, "demo") { Basis = basis }, cancellation);
        }
        catch (RefusalException refusal)
        {
            // The user may have set a basis, or uploaded a currency, that no close can be made on.
            Terminal.Say($"{month} was not closed. {refusal.Message}");
        }
    }

    /// <summary>What happens to one claim on one day.</summary>
    private sealed record Step(DateOnly Day, IReadOnlyList<ClaimEvent> Events);
}
