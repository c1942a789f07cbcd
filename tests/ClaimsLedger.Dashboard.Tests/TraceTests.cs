using System.Globalization;
using System.Text.RegularExpressions;
using ClaimsLedger.Servers;
using ClaimsLedger.Store;
using ClosedXML.Excel;

namespace ClaimsLedger.Dashboard.Tests;

/// <summary>Following a figure from page to page. Every expected value is the API's.</summary>
public sealed class TraceTests(Chromium chromium, PostgresServer postgres, Samples samples) : BrowserTest(chromium)
{
    [Fact]
    public async Task The_total_leads_to_a_cell_and_the_cell_to_a_claim()
    {
        var site = await samples.SiteAsync(postgres);
        var tab = await SignInAsync(site, Role.Read);
        var reserve = (double)(await site.ReserveAsync())["total"]!["reserve"]!;
        var closed = (double)(await site.JsonAsync("closes"))["closes"]![1]!["total"]!["reserve"]!;
        await Expect(tab.Figure("Since the 2024-11 close")).ToHaveTextAsync(Tab.Change(reserve - closed));
        await Expect(tab.Figure("Held claims")).ToHaveTextAsync("1");

        await tab.Link(Tab.Money(reserve)).ClickAsync();
        var cell = Tab.Money((await site.JsonAsync("triangles/paid"))["values"]![5]![1]);
        await tab.Link(cell).ClickAsync();

        var behind = tab.Card("Claims behind 2023 at 24 months");
        var largest = (string)(await site.JsonAsync("triangles/paid/claims?origin=2023&age=24"))["items"]![0]!["claimId"]!;
        await Expect(behind).ToContainTextAsync($"They add up to {cell}");
        await behind.Locator("td a").First.ClickAsync();

        var claim = await site.JsonAsync($"claims/{largest}");
        await Expect(tab.Page.Locator("h1")).ToHaveTextAsync($"Claim {largest}");
        await Expect(tab.Figure("Paid")).ToHaveTextAsync(Tab.Money(claim["paid"]));
        await Expect(tab.Figure("Reserve")).ToHaveTextAsync(Tab.Money(claim["reserve"]));
        await Expect(tab.Card("Events").Locator("tbody tr")).ToHaveCountAsync(claim["events"]!.AsArray().Count);
    }

    [Fact]
    public async Task A_click_on_a_link_ratio_excludes_it_and_shows_the_effect()
    {
        var site = await samples.SiteAsync(postgres);
        var tab = await SignInAsync(site, Role.Read, "/triangles?view=link-ratios&segment=liability");
        const string Ladder = "reserves?method=chain-ladder&segment=liability";
        var with = (double)(await site.JsonAsync(Ladder))["total"]!["reserve"]!;
        var without = (double)(await site.JsonAsync(Ladder + "&exclude=2020@24"))["total"]!["reserve"]!;
        Assert.NotEqual(with, without);

        var ratio = tab.Page.Locator(".triangle tr:has(th:text-is('2020')) td").Nth(1);
        await ratio.ClickAsync();
        await Expect(ratio).ToHaveClassAsync("excluded");
        await Expect(tab.Figure("With 1 excluded")).ToHaveTextAsync(Tab.Money(without));
        await Expect(tab.Figure("Effect")).ToHaveTextAsync(Tab.Change(without - with));

        await tab.Link("Take to Methods").ClickAsync();
        await Expect(tab.Figure("Reserve")).ToHaveTextAsync(Tab.Money(without));

        await tab.Page.GoBackAsync();
        await ratio.ClickAsync();
        await Expect(tab.Figure("With 0 excluded")).ToHaveTextAsync(Tab.Money(with));
    }

    [Fact]
    public async Task The_scope_lives_in_the_url_and_applies_on_every_page()
    {
        var site = await samples.SiteAsync(postgres);
        var tab = await SignInAsync(site, Role.Read);
        const string Scope = "segment=motor-injury&asOf=2023-12-31&knownAt=9000";

        await tab.Page.GetByLabel("Segment").First.SelectOptionAsync("motor-injury");
        await Expect(tab.Page).ToHaveURLAsync(new Regex("motor-injury$"));
        await tab.EnterAsync("Valuation date", "2023-12-31");
        await tab.EnterAsync("Known at", "9000");

        await Expect(tab.Page).ToHaveURLAsync("/?" + Scope);
        var expected = Tab.Money((await site.JsonAsync("reserves?" + Scope))["total"]!["reserve"]);
        await Expect(tab.Reserve).ToHaveTextAsync(expected);
        await tab.Page.ReloadAsync();
        await Expect(tab.Reserve).ToHaveTextAsync(expected);
        foreach (var page in (string[])["Triangles", "States", "Methods", "Run-off and closes"])
        {
            await tab.Link(page).ClickAsync();
            await Expect(tab.Page.Locator("h1")).ToHaveTextAsync(page);
            await Expect(tab.Page.Locator(".stamp").First)
                .ToContainTextAsync("Valued at 2023-12-31, ledger position 9000, segment motor-injury");
        }
    }

    [Fact]
    public async Task The_bridge_the_run_off_and_the_back_test_are_those_of_the_api()
    {
        var site = await samples.SiteAsync(postgres);
        var tab = await SignInAsync(
            site, Role.Read, "/runoff?opening=2024-10&closing=2024-11&from=2024-07&valuedAt=2022-12-31&segment=property");

        await AssertSameFileAsync("Bridge from", "bridge?from=2024-10&to=2024-11");
        await AssertSameFileAsync("Case estimates against", "runoff?from=2024-07");
        await AssertSameFileAsync("Forecast against", "backtest?asOf=2022-12-31");

        async Task AssertSameFileAsync(string card, string route) => Assert.Equal(
            await site.Api.GetByteArrayAsync($"/api/v1/{route}&segment=property&format=csv", Cancellation),
            await tab.DownloadAsync(tab.Card(card).GetByText("CSV")));
    }

    [Fact]
    public async Task A_workbook_has_the_unrounded_figures_and_a_list_downloads_whole()
    {
        var site = await samples.SiteAsync(postgres);
        var tab = await SignInAsync(site, Role.Read, "/triangles?measure=incurred&grain=quarter");

        using var workbook = new XLWorkbook(new MemoryStream(await tab.DownloadAsync(tab.Card("Incurred, cumulative").GetByText("xlsx"))));
        var triangle = await site.JsonAsync("triangles/incurred?grain=quarter");
        Assert.Equal((double)triangle["values"]![2]![5]!, workbook.Worksheet(1).Cell(6, 7).GetDouble());
        Assert.StartsWith("Valued at 2024-12-31", workbook.Worksheet("Notes").Cell(4, 1).GetString(), StringComparison.Ordinal);

        await tab.Link("Claims").ClickAsync();
        var total = (int)(await site.JsonAsync("claims"))["total"]!;
        Assert.True(total > 1_000, "The list must be longer than the API's longest page.");
        await Expect(tab.Page.Locator(".pager")).ToContainTextAsync(total.ToString("N0", CultureInfo.InvariantCulture));
        Assert.Equal(1 + total, (await tab.DownloadAsync(tab.Card("Claims found").GetByText("CSV"))).Count(b => b == '\n'));
    }
}
