using ClaimsLedger.Claims;
using ClaimsLedger.Dashboard.Tests;
using ClaimsLedger.Servers;
using ClaimsLedger.Store;
using Microsoft.Playwright;

namespace ClaimsLedger.Benchmarks;

/// <summary>
/// Each page of a real <c>serve</c> in Chromium, by the browser's own clock from asking for its URL. The browser and the
/// database share the server's cores. An event comes before each round, so no result is left from the round before.
/// </summary>
internal sealed class DashboardBenchmark : IBenchmark
{
    private const int Rounds = 3;
    private const string AnyFigure = "() => document.querySelector('main :is(.figure, td, .empty, .main-svg)') && performance.now()";

    private static readonly (string Name, string Url)[] Pages =
    [
        ("overview", "/"),
        ("triangles", "/triangles"),
        ("triangles, with the claims behind a cell", "/triangles?origin=2020&age=36"),
        ("states", "/states"),
        ("methods", "/methods"),
        ("run-off and closes", "/runoff"),
        ("claim search", "/claims?search=123"),
        ("one claim", "/claim?id=C-0000100"),
        ("data", "/data"),
    ];

    public string Name => "dashboard";

    public bool GrowsWithEvents => true;

    public async Task RunAsync(Bench bench, CancellationToken cancellation)
    {
        var folder = await bench.CopyOfLedgerAsync("dashboard");
        await using var ledger = await PostgresServer.OpenAsync(folder);
        await ledger.Closes.CloseAsync(new CloseRequest(new YearMonth(2024, 11), "benchmark"), cancellation);
        var key = await new ApiKeys(ledger).AddAsync("benchmark", Role.Write, cancellation);
        await using var serve = await ServeProcess.StartAsync("--ledger", folder);
        using var api = serve.Client(key);

        await using var chromium = new Chromium();
        var page = await (await chromium.NewProfileAsync(serve.Address)).NewPageAsync();
        await page.GotoAsync("/");
        await page.GetByLabel("API key").FillAsync(key);
        await page.GetByRole(AriaRole.Button).ClickAsync();
        await page.WaitForSelectorAsync("nav");

        // A simulated claim that is not yet reported has no events.
        var newClaims = Enumerable.InfiniteSequence(bench.Events, 1).Select(Bench.Simulator.Claim).Where(events => events.Count > 0)
            .Take(Rounds + 1).ToList();
        List<(string Name, double First, double All)> times = [];
        for (var round = 0; round <= Rounds; round++)
        {
            var stored = await ledger.AppendAsync(newClaims[round], cancellation);
            await api.GetStringAsync(FormattableString.Invariant($"/api/v1/reserves?minPosition={stored.Position}"), cancellation);
            foreach (var (name, url) in Pages)
            {
                // The first round warms up the server and the browser's cache.
                if (await TimeAsync(page, url) is var (first, all) && round > 0)
                    times.Add((name, first, all));
            }
        }

        foreach (var visits in times.GroupBy(visit => visit.Name))
        {
            Bench.Report($"{visits.Key}: every figure and chart", Median(visits.Select(visit => visit.All)), "s", atMost: 1);
            Bench.Report("  the first figures", Median(visits.Select(visit => visit.First)), "s");
        }

        foreach (var (name, url) in Pages.Where(costly => costly.Url is "/methods" or "/runoff"))
            Bench.Report($"{name}: again, with no new event", (await TimeAsync(page, url)).All, "s", atMost: 1);
    }

    private static double Median(IEnumerable<double> seconds) => seconds.Order().ElementAt(Rounds / 2);

    private static async Task<(double First, double All)> TimeAsync(IPage page, string url)
    {
        await page.GotoAsync(url, new() { WaitUntil = WaitUntilState.Commit });
        var first = await (await page.WaitForFunctionAsync(AnyFigure)).JsonValueAsync<double>();
        var all = await (await page.WaitForFunctionAsync($"() => ({Chromium.Settled})() && performance.now()")).JsonValueAsync<double>();
        return await page.Locator("main [role=alert]").AllInnerTextsAsync() is [var refusal, ..]
            ? throw new InvalidOperationException($"{url}: {refusal}")
            : (first / 1000, all / 1000);
    }
}
