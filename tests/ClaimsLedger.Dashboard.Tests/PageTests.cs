using ClaimsLedger.Servers;
using ClaimsLedger.Store;
using Microsoft.Playwright;

namespace ClaimsLedger.Dashboard.Tests;

public sealed class PageTests(Chromium chromium, PostgresServer postgres, Samples samples) : BrowserTest(chromium)
{
    [Theory]
    [InlineData("overview", "/", 2)]
    [InlineData("view", "/?net=true&retention=50000&originBasis=report", 2)]
    [InlineData("triangles", "/triangles?origin=2020&age=36", 1)]
    [InlineData("link-ratios", "/triangles?view=link-ratios&exclude=2019@12", 1)]
    [InlineData("states", "/states", 5)]
    [InlineData("diagnosis", "/diagnosis", 7)]
    [InlineData("methods", "/methods?basis={\"interest\":0.03}", 6)]
    [InlineData("review", "/review?segment=liability", 1)]
    [InlineData("runoff", "/runoff", 3)]
    [InlineData("claims", "/claims?search=12", 0)]
    [InlineData("claim", "/claim?id=untidy", 1)]
    [InlineData("data", "/data", 0)]
    public async Task A_page_has_its_charts_and_downloads_and_is_accessible_light_and_dark_wide_and_narrow(
        string name, string url, int charts)
    {
        var tab = await SignInAsync(await samples.SiteAsync(postgres), Role.Admin, url);

        await Expect(tab.Page.GetByRole(AriaRole.Alert)).ToHaveCountAsync(0);
        Assert.InRange(await tab.Page.Locator("plot-view:has(.trace)").CountAsync(), charts, int.MaxValue);
        await Expect(tab.Page.Locator("plot-view:not(:has(.trace))")).ToHaveCountAsync(0);
        await Expect(tab.Page.Locator(
            ".card:has(table, plot-view):not(:has(button[aria-label$='as CSV'] + button[aria-label$='as xlsx']))"))
            .ToHaveCountAsync(0);
        await Looks.CheckAsync(tab, name);
    }

    [Fact]
    public async Task A_view_chosen_in_the_scope_bar_holds_on_every_page_and_is_that_of_the_api()
    {
        const string View = "net=true&retention=20000&originBasis=report";
        var site = await samples.SiteAsync(postgres);
        var tab = await SignInAsync(site, Role.Read);

        await tab.Page.GetByLabel("Reinsurance").SelectOptionAsync(new SelectOptionValue { Label = "net" });
        await tab.EnterAsync("Retention", "20000");
        await tab.Page.WaitForURLAsync(url => url.Contains("retention=20000", StringComparison.Ordinal));
        await tab.Page.GetByRole(AriaRole.Combobox, new() { Name = "Origin" }).SelectOptionAsync("report");

        var (gross, net) = (await site.ReserveAsync(), await site.JsonAsync($"reserves?{View}"));
        Assert.InRange((double)net["total"]!["reserve"]!, 1, 0.9 * (double)gross["total"]!["reserve"]!);
        await Expect(tab.Reserve).ToHaveTextAsync(Tab.Money(net["total"]!["reserve"]));

        await tab.Link("Triangles").ClickAsync();
        var oldest = (await site.JsonAsync($"triangles/paid?{View}"))["values"]![0]!.AsArray().Last(cell => cell is not null);
        await Expect(tab.Page.Locator("table").First).ToContainTextAsync(Tab.Whole((double)oldest!));
    }

    [Fact]
    public async Task The_sign_in_page_is_accessible()
    {
        var tab = await NewTabAsync((await samples.SiteAsync(postgres)).Address);
        await tab.GoAsync("/");

        await Expect(tab.Page.GetByLabel("API key")).ToBeFocusedAsync();
        await Looks.CheckAsync(tab, "sign-in");
    }

    [Fact]
    public async Task A_parameter_that_is_not_valid_is_refused_in_words_and_the_page_lives_on()
    {
        var tab = await SignInAsync(await samples.SiteAsync(postgres), Role.Read);
        (string Url, string Words)[] mistakes =
        [
            ("/?asOf=31.12.2024", "must be a date such as"),
            ("/states?segment=marine%00", "has the segment 'marine"),
            ("/triangles?measure=premium", "must be one of paid"),
            ("/triangles?origin=2020&age=13", "no cell"),
            ("/methods?basis={", "not valid JSON"),
            ("/methods?basis={\"method\":\"guess\"}", "There is no method 'guess'"),
            ("/runoff?knownAt=1999-01", "'knownAt' is '1999-01', which is not a position"),
            ("/claim?id=nobody", "There is no claim 'nobody'"),
        ];
        foreach (var (url, words) in mistakes)
        {
            await tab.Page.EvaluateAsync("url => Blazor.navigateTo(url)", url);
            await Expect(tab.Page.GetByRole(AriaRole.Alert).Filter(new() { HasText = words }).First).ToBeVisibleAsync();
        }
    }
}
