using System.Globalization;
using ClaimsLedger.Claims;
using ClaimsLedger.Dashboard.Tests;
using ClaimsLedger.Reserving;
using ClaimsLedger.Servers;
using ClaimsLedger.Store;
using Microsoft.Playwright;

namespace ClaimsLedger.Benchmarks;

/// <summary>Edits on the page of the review, by the browser's clock from the change of a cell to that of the company's figure.</summary>
internal sealed class ReviewBenchmark : IBenchmark
{
    private const int Rounds = 15;

    private const string Edit = """
        (cell, text) => new Promise(done => {
          const began = performance.now();
          new MutationObserver(() => done(performance.now() - began))
            .observe(document.querySelectorAll(".draft .figure")[2], { subtree: true, characterData: true, childList: true });
          cell.value = text;
          cell.dispatchEvent(new Event("change", { bubbles: true }));
        })
        """;

    public string Name => "review";

    public bool GrowsWithEvents => true;

    public async Task RunAsync(Bench bench, CancellationToken cancellation)
    {
        var folder = await bench.CopyOfLedgerAsync("review");
        await using var ledger = await PostgresServer.OpenAsync(folder);
        var basis = Basis.Parse("""
            {"method": "selected", "lossRatio": 0.7,
             "selections": [{"weights": {"multi-state": 0.4, "chain-ladder:incurred": 0.3, "bornhuetter-ferguson:incurred": 0.3}}]}
            """);
        var premium = from segment in Bench.Simulator.Segments
                      select new PeriodPremium(segment.Name, null, YearMonth.Of(Bench.Simulator.From), new(2024, 12), 1e9m);
        await ledger.Premium.ImportAsync(new([.. premium], "benchmark", "benchmark"), cancellation);
        await new BasisHistory(ledger).ChangeAsync(basis, 0, "benchmark", null, cancellation);
        await ledger.Closes.CloseAsync(new CloseRequest(new YearMonth(2024, 9), "benchmark") { FromLive = true }, cancellation);
        var key = await new ApiKeys(ledger).AddAsync("benchmark", Role.Actuary, cancellation);

        await using var serve = await ServeProcess.StartTunedAsync("--ledger", folder);
        await using var chromium = new Chromium();
        var page = await (await chromium.NewProfileAsync(serve.Address)).NewPageAsync();
        await page.GotoAsync("/review");
        await page.GetByLabel("API key").FillAsync(key);
        await page.GetByRole(AriaRole.Button).ClickAsync();
        await page.WaitForSelectorAsync(".draft");
        await page.WaitForFunctionAsync(Chromium.Settled);

        (string, string, double)[] cells = [("a factor", "Selected factor from 12", 1.5), ("a loss ratio", "Prior loss ratio of 2024", 60)];
        foreach (var (name, label, first) in cells)
        {
            List<double> times = [];
            for (var round = 0; round < Rounds; round++)
            {
                var text = (first * (1 + round / 100.0)).ToString("0.####", CultureInfo.InvariantCulture);
                times.Add(await page.GetByLabel(label, new() { Exact = true }).EvaluateAsync<double>(Edit, text));
                await page.WaitForFunctionAsync(Chromium.Settled);
            }

            Bench.Report(
                $"{name}, to its effect on the company: median", times.Order().ElementAt(Rounds / 2), "ms", atMost: bench.Target(300));
            Bench.Report("  slowest", times.Max(), "ms");
        }
    }
}
