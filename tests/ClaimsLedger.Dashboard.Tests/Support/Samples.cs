using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using ClaimsLedger.Servers;
using ClaimsLedger.Store;
using ClaimsLedger.Testing;

namespace ClaimsLedger.Dashboard.Tests;

/// <summary>One site for all the tests that change no figure: seven years of claims, two closes, a held claim and an untidy one.</summary>
public sealed class Samples : IAsyncDisposable
{
    private readonly Lock gate = new();
    private Task<Site>? site;

    /// <summary>Enough to reserve on, for a test that needs a ledger of its own.</summary>
    public static IReadOnlyList<ClaimEvent> Small { get; } = Simulated(2022, 2_500);

    public Task<Site> SiteAsync(PostgresServer postgres)
    {
        lock (gate)
            return site ??= StartAsync(postgres);
    }

    public async ValueTask DisposeAsync()
    {
        if (site is { IsCompletedSuccessfully: true })
            await (await site).DisposeAsync();
    }

    private static ClaimEvent[] Simulated(int firstYear, int events) =>
        [.. new PortfolioSimulator { From = new DateOnly(firstYear, 1, 1), AsOf = new DateOnly(2024, 12, 31) }.Events(events)];

    private static async Task<Site> StartAsync(PostgresServer postgres)
    {
        var started = await Site.StartAsync(
            postgres,
            [
                .. Simulated(2018, 15_000),
                .. ClaimScript.Events("no-loss-date", "2024-03-01 reported", "2024-04-01 paid amount=70"),
                .. ClaimScript.Events(
                    "untidy",
                    "2023-05-02 occurred segment=liability @region=north",
                    "2023-06-10 reported",
                    "2023-06-12 case-estimate-changed outstanding=40000",
                    "2023-10-01 paid amount=12000",
                    "2024-01-15 settled amount=9000",
                    "2024-03-01 paid amount=500",
                    "2024-06-20 reopened outstanding=25000"),
            ]);
        foreach (var month in (int[])[10, 11])
            await started.Ledger.Closes.CloseAsync(new CloseRequest(new YearMonth(2024, month), "tests"), CancellationToken.None);
        return started;
    }
}
