using ClaimsLedger.Store;
using ClaimsLedger.Web;
using Microsoft.Extensions.Logging;

namespace ClaimsLedger.Cli;

/// <summary>Serves the demo's ledger, and feeds it, until it is stopped.</summary>
internal static class DemoServer
{
    private const string KeyName = "demo";

    public static async Task RunAsync(Ledger ledger, ServerOptions listening, CancellationToken stop)
    {
        var options = listening with { SignInLinks = true, Logging = WarningsOnly };
        await using var server = await Server.StartAsync(ledger, options, stop);
        var feed = new DemoFeed(ledger);

        var key = await NewKeyAsync(new ApiKeys(ledger), stop);
        Terminal.Say(
            $"\nThe dashboard is at {DemoPortfolio.LoadedTo:yyyy-MM-dd} too, which is yours to review. Late claims arrive every second.");
        Terminal.Say("Open this link, which signs you in. Its token is an admin key for the API too. Ctrl+C stops the demo.");
        foreach (var address in server.Addresses)
            Console.WriteLine(Server.SignInLink(address, key));

        using var either = CancellationTokenSource.CreateLinkedTokenSource(stop);
        Task[] parts = [server.RunUntilAsync(either.Token), Task.Run(() => feed.RunAsync(either.Token), either.Token)];
        var first = await Task.WhenAny(parts);
        await either.CancelAsync();
        await Task.WhenAll(parts).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!stop.IsCancellationRequested)
            await first;
    }

    private static void WarningsOnly(ILoggingBuilder logging) =>
        ServerLog.AsText(logging.AddFilter(nameof(ClaimsLedger), LogLevel.Warning));

    // A secret cannot be read again, so each run has a key of its own, and the last run's link stops working.
    private static async Task<string> NewKeyAsync(ApiKeys keys, CancellationToken cancellation)
    {
        if ((await keys.ListAsync(cancellation)).Any(key => key is { Name: KeyName, RevokedAt: null }))
            await keys.RevokeAsync(KeyName, cancellation);
        return await keys.AddAsync(KeyName, Role.Admin, cancellation);
    }
}
