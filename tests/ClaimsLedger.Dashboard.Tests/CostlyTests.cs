using ClaimsLedger.Servers;
using ClaimsLedger.Store;
using ClaimsLedger.Testing;

namespace ClaimsLedger.Dashboard.Tests;

public sealed class CostlyTests(Chromium chromium, PostgresServer postgres) : BrowserTest(chromium)
{
    // What the comparison's remark and its table said, each time that the page changed while a remark was on it.
    private const string RecordStandIns = """
        window.standIns = [];
        new MutationObserver(() => {
            const part = document.querySelector('.loaded[data-stand-in]');
            if (part) standIns.push(`${part.querySelector('.stamp .tag').textContent} ${part.querySelector('table').textContent}`);
        }).observe(document, { subtree: true, childList: true });
        """;

    private const string RecordProgress = """
        () => new MutationObserver(() => window.firstProgress ??= document.querySelector('progress')?.parentElement.innerText)
            .observe(document, { subtree: true, childList: true })
        """;

    private const string Estimate = "2024-12-03 case-estimate-changed outstanding=750000";

    [Fact]
    public async Task The_quick_methods_and_later_the_last_comparison_stand_in_until_the_new_one_is_ready()
    {
        var site = await OwnAsync(Site.StartAsync(postgres, Samples.Small));
        var tab = await SignInAsync(site, Role.Read, "/data");
        await tab.Page.AddInitScriptAsync(RecordStandIns);
        var table = tab.Card("Methods side by side");

        var before = Tab.Money((await site.ReserveAsync())["total"]!["reserve"]);
        var first = await StandInAsync();
        await Expect(table).ToContainTextAsync("dynamic");
        await site.Ledger.AppendAsync(
            ClaimScript.Events("new", "2024-12-02 occurred segment=property", "2024-12-03 reported", Estimate), Cancellation);
        var second = await StandInAsync();

        Assert.Matches($"still to come.*multi-state.*{before}", first);
        Assert.DoesNotContain("dynamic", first, StringComparison.Ordinal);
        Assert.Matches($"up to date.*multi-state.*{before}", second);
        Assert.Contains("dynamic", second, StringComparison.Ordinal);
        await Expect(table).ToContainTextAsync(Tab.Money((await site.ReserveAsync())["total"]!["reserve"]));
        await Expect(table).Not.ToContainTextAsync(before);
        await Expect(tab.Page.Locator(".stamp .tag")).ToHaveCountAsync(0);

        async Task<string> StandInAsync()
        {
            await tab.GoAsync("/methods");
            return (await tab.Page.EvaluateAsync<string>("standIns[0]")).ReplaceLineEndings(" ");
        }
    }

    [Fact]
    public async Task On_a_large_ledger_the_methods_that_read_every_claim_wait_to_be_asked_for()
    {
        var site = await OwnAsync(Site.StartAsync(postgres, Samples.Small, new() { Limits = new() { EventsReadUnasked = 1_000 } }));
        var tab = await SignInAsync(site, Role.Read, "/methods");
        var table = tab.Card("Methods side by side");
        await Expect(table).ToContainTextAsync("mack");
        await Expect(table).Not.ToContainTextAsync("dynamic");

        await tab.Page.EvaluateAsync(RecordProgress);
        await tab.Page.GetByText("Calculate", new() { Exact = true }).ClickAsync();

        await Expect(table).ToContainTextAsync("dynamic");
        Assert.Matches(@"Simulating \S+: \d+ of [\d,]+ runs", await tab.Page.EvaluateAsync<string>("window.firstProgress"));
        await Expect(tab.Page.Locator("progress")).ToHaveCountAsync(0);
    }
}
