using System.Text;
using ClaimsLedger.Bus;
using ClaimsLedger.Servers;
using ClaimsLedger.Store;
using ClaimsLedger.Testing;
using Microsoft.Playwright;

namespace ClaimsLedger.Dashboard.Tests;

public sealed class LiveTests(Chromium chromium, PostgresServer postgres, RabbitServer rabbit) : BrowserTest(chromium)
{
    private const string Estimate =
        """{"eventId":"big","claimId":"new","type":"case-estimate-changed","date":"2024-12-03","outstanding":750000}""";

    [Fact]
    public async Task A_published_event_changes_the_open_page_to_the_figure_of_the_api()
    {
        var bus = await rabbit.NewVirtualHostAsync();
        var site = await OwnAsync(Site.StartAsync(
            postgres,
            [.. Samples.Small, .. ClaimScript.Events("new", "2024-12-02 occurred segment=property", "2024-12-03 reported")],
            new() { Services = services => services.AddClaimEventBus(BusAddress.Parse(bus)) }));
        await Eventually.TrueAsync(async () => (await site.Api.GetAsync("/health/ready")).IsSuccessStatusCode);
        var before = await site.ReserveAsync();
        var tab = await SignInAsync(site, Role.Write);
        await Expect(tab.Reserve).ToHaveTextAsync(Tab.Money(before["total"]!["reserve"]));
        await tab.Page.EvaluateAsync("window.neverReloaded = true");

        await using var sender = await AmqpClient.ConnectAsync(bus);
        await sender.PublishAsync([Encoding.UTF8.GetBytes(Estimate)]);

        await Expect(tab.Figure("Case estimates")).ToHaveTextAsync(Tab.Money((double)before["total"]!["caseOutstanding"]! + 750_000));
        var after = (await site.ReserveAsync())["total"]!;
        Assert.NotEqual(Tab.Money(before["total"]!["reserve"]), Tab.Money(after["reserve"]));
        await Expect(tab.Reserve).ToHaveTextAsync(Tab.Money(after["reserve"]));
        await Expect(tab.Figure("IBNR")).ToHaveTextAsync(Tab.Whole((double)after["ibnr"]!));
        await Expect(tab.Figure("Development on them"))
            .ToHaveTextAsync(Tab.Whole((double)after["rbns"]! - (double)after["caseOutstanding"]!));
        await Expect(tab.Page.Locator(".reserve")).ToContainTextAsync($"to {Tab.Money(after["quantiles"]!["0.95"])}");

        // A malformed message comes into plain sight, and can be mended there.
        const string Payment = """{"eventId":"p","claimId":"new","type":"paid","date":"2024-12-04","amount":"<b>12,50</b>"}""";
        await sender.PublishAsync([Encoding.UTF8.GetBytes(Payment)]);
        await Expect(tab.Figure("Rejected events")).ToHaveTextAsync("1");
        await tab.Link("1 rejected event").ClickAsync();
        await tab.Card("Rejected events").Locator("td a").ClickAsync();
        await Expect(tab.Page.GetByLabel("The message")).ToHaveValueAsync(Payment);
        await Expect(tab.Button("Discard")).ToHaveCountAsync(0);
        await tab.Button("Resubmit").ClickAsync();
        await Expect(tab.Page.GetByRole(AriaRole.Alert)).ToContainTextAsync("rejected again");
        await tab.Page.GetByLabel("The message").FillAsync(Payment.Replace("<b>12,50</b>", "12.50", StringComparison.Ordinal));
        await tab.Button("Resubmit").ClickAsync();
        await Expect(tab.Card("Rejected events")).ToContainTextAsync("No event is waiting");
        Assert.Equal(12.50m, (decimal)(await site.JsonAsync("claims/new"))["paid"]!);
        Assert.True(await tab.Page.EvaluateAsync<bool>("window.neverReloaded === true"));
    }

    [Fact]
    public async Task An_empty_ledger_says_how_to_begin_until_its_first_events()
    {
        var site = await OwnAsync(Site.StartAsync(postgres, []));
        var tab = await SignInAsync(site, Role.Read);
        await Expect(tab.Page.Locator("h1")).ToHaveTextAsync("The ledger is empty");
        await Expect(tab.Page.Locator("main")).ToContainTextAsync("claimsledger import");
        await Looks.CheckAsync(tab, "empty");

        await site.Ledger.AppendAsync(ClaimScript.Events("first", "2024-03-01 reported", "2024-04-01 paid amount=70"), Cancellation);
        await Expect(tab.Figure("Held claims")).ToHaveTextAsync("1");

        // With only a held claim there is nothing to fit, and no page may fail on that.
        foreach (var page in await tab.Page.Locator("nav a").AllInnerTextsAsync())
        {
            await tab.Page.Locator("nav").GetByText(page).ClickAsync();
            await Expect(tab.Page.Locator("h1")).ToHaveTextAsync(page);
            await tab.SettleAsync();
        }

        await tab.Link("Data").ClickAsync();
        await Expect(tab.Card("Held claims")).ToContainTextAsync("It has no 'occurred' event.");
    }

    [Fact]
    public async Task A_lost_server_or_database_is_shown_and_the_page_recovers()
    {
        var site = await OwnAsync(Site.StartAsync(postgres, Samples.Small));
        var tab = await SignInAsync(site, Role.Read, "/?segment=property");
        tab.Excused.AddRange(["ERR_CONNECTION_", "ERR_EMPTY_RESPONSE", "Connection disconnected", "WebSocket"]);
        var (banner, before) = (tab.Page.GetByText("The connection to the server is lost"), await tab.Reserve.InnerTextAsync());
        await Expect(banner).ToBeHiddenAsync();

        await site.StopAsync();
        await Expect(banner).ToBeVisibleAsync();
        await site.Ledger.AppendAsync(
            ClaimScript.Events(
                "missed",
                "2024-12-02 occurred segment=property",
                "2024-12-03 reported",
                "2024-12-03 case-estimate-changed outstanding=90000"),
            Cancellation);
        await site.ResumeAsync();

        // The session and the scope have outlived the server.
        await site.ReserveAsync();
        var after = Tab.Money((await site.JsonAsync("reserves?segment=property"))["total"]!["reserve"]);
        Assert.NotEqual(before, after);
        await Expect(tab.Reserve).ToHaveTextAsync(after);
        await Expect(banner).ToBeHiddenAsync();

        await postgres.SetReachableAsync(site.Database, false);
        await Expect(tab.Page.Locator(".status")).ToContainTextAsync("Not up to date");
        await Expect(tab.Reserve).ToHaveTextAsync(after);
        await postgres.SetReachableAsync(site.Database, true);
        await Expect(tab.Page.Locator(".status b")).ToHaveTextAsync("Live");
    }
}
