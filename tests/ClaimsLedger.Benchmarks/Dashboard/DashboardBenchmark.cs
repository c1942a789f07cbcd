using ClaimsLedger.Claims;
using ClaimsLedger.Dashboard.Tests;
using ClaimsLedger.Servers;
using ClaimsLedger.Store;
using Microsoft.Playwright;

namespace ClaimsLedger.Benchmarks;

/// <summary>
/// Each page of a real <c>serve</c> in Chromium, by the browser's own clock from asking for its URL. The browser and the
/// database share the server's cores. A claim is added before each round, so every result has to be calculated again.
/// </summary>
internal sealed class DashboardBenchmark : IBenchmark
{
    private const int Rounds = 3;

    // A costly result may so far be the last round's, or lack the methods that read every claim. The page says so.
    private const string Filled = """
        () => document.querySelector('main :is(.figure, td, .empty, .main-svg)') && !document.querySelector('.skeleton')
            && [...document.querySelectorAll('plot-view')].every(chart => chart.querySelector('.main-svg'))
        """;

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
        await using var serve = await ServeProcess.StartTunedAsync("--ledger", folder);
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
        List<(string Name, double Filled, double Final)> times = [];
        foreach (var claim in newClaims)
        {
            var stored = await ledger.AppendAsync(claim, cancellation);
            await api.GetStringAsync(FormattableString.Invariant($"/api/v1/reserves?minPosition={stored.Position}"), cancellation);
            foreach (var (name, url) in Pages)
            {
                var (filled, final) = await TimeAsync(page, url);
                times.Add((name, filled, final));
            }
        }

        foreach (var visits in times.GroupBy(visit => visit.Name))
        {
            var filled = Median(visits.Skip(1).Select(visit => visit.Filled));
            Bench.Report($"{visits.Key}: every table and chart", filled, "s", atMost: bench.Target(1));
            Bench.Report("  on the first visit since the server started", visits.First().Filled, "s");
            Bench.Report(
                "  up to date, with all that the page calculates unasked", Median(visits.Skip(1).Select(visit => visit.Final)), "s");
        }

        Bench.Report("peak memory of serve", Bench.PeakBytes(serve.Process) / 1e6, "MB");
    }

    private static double Median(IEnumerable<double> seconds) => seconds.Order().ElementAt(Rounds / 2);

    private static async Task<(double Filled, double Final)> TimeAsync(IPage page, string url)
    {
        await page.GotoAsync(url, new() { WaitUntil = WaitUntilState.Commit });
        var (filled, final) = (await WhenAsync(Filled), await WhenAsync(Chromium.Settled));
        return await page.Locator("main [role=alert]").AllInnerTextsAsync() is [var refusal, ..]
            ? throw new InvalidOperationException($"{url}: {refusal}")
            : (filled, final);

        async Task<double> WhenAsync(string condition) =>
            await (await page.WaitForFunctionAsync($"() => ({condition})() && performance.now() / 1000")).JsonValueAsync<double>();
    }
}
