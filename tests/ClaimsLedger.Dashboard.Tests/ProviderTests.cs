using System.Net;
using ClaimsLedger.Servers;
using ClaimsLedger.Store;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Playwright;

namespace ClaimsLedger.Dashboard.Tests;

public sealed class ProviderTests(Chromium chromium, PostgresServer postgres) : BrowserTest(chromium)
{
    private const string Button = "Sign in with your account";

    private static readonly Flaw[] Flaws = [.. Enum.GetValues<Flaw>().Where(flaw => flaw != Flaw.None)];

    private readonly FastClock clock = new();

    [Fact]
    public async Task Only_a_sound_token_with_a_role_signs_in_and_its_page_stops_when_it_expires()
    {
        await using var provider = await Provider.StartAsync();
        var tab = await NewTabAsync((await SiteAsync(provider)).Address);
        tab.Excused.Add($"Request: {provider.Address}");
        async Task RefusedAsync(string words)
        {
            await tab.Page.GotoAsync("/data");
            await tab.Link(Button).ClickAsync();
            await Expect(tab.Page.GetByRole(AriaRole.Alert)).ToContainTextAsync(words);
            Assert.DoesNotContain(await tab.Page.Context.CookiesAsync(), cookie => cookie.Name == "claimsledger");
        }

        provider.Groups = ["canteen"];
        await RefusedAsync("has no role here");
        provider.Groups = ["canteen", Provider.GroupOf(Role.Write)];
        foreach (var flaw in Flaws)
        {
            provider.Flaw = flaw;
            await RefusedAsync("did not succeed");
        }

        provider.Flaw = Flaw.None;
        await tab.Link(Button).ClickAsync();
        await Expect(tab.Page.Locator(".who")).ToHaveTextAsync("ann@insurer.test write");
        await Expect(tab.Page).ToHaveURLAsync("/data");

        clock.Ahead = TimeSpan.FromDays(1);
        await Expect(tab.Link(Button)).ToBeVisibleAsync();
    }

    [Fact]
    public async Task The_api_takes_a_sound_token_for_its_roles_and_still_takes_keys()
    {
        await using var provider = await Provider.StartAsync();
        var site = await SiteAsync(provider);
        async Task<HttpClient> ClientAsync() => ServeProcess.ClientOf(site.Address, await provider.AccessTokenAsync());
        async Task<HttpResponseMessage> ChangeBasisAsync()
        {
            using var client = await ClientAsync();
            using var basis = new StringContent("""{"interest": 0.01}""", null, "application/json");
            return await client.PutAsync("/api/v1/basis", basis, Cancellation);
        }

        async Task<HttpStatusCode> ReadAsync()
        {
            using var client = await ClientAsync();
            return (await client.GetAsync("/api/v1/basis", Cancellation)).StatusCode;
        }

        Assert.Equal(HttpStatusCode.Forbidden, await ReadAsync());
        foreach (var role in Enum.GetValues<Role>())
        {
            provider.Groups = [Provider.GroupOf(role)];
            Assert.Equal((role, HttpStatusCode.OK), (role, await ReadAsync()));
            Assert.Equal((role, role is not (Role.Read or Role.Write)), (role, (await ChangeBasisAsync()).IsSuccessStatusCode));
        }

        Assert.Equal("ann@insurer.test", (string?)(await site.JsonAsync("basis"))["changedBy"]);
        foreach (var flaw in Flaws)
        {
            provider.Flaw = flaw;
            Assert.Equal((flaw, HttpStatusCode.Unauthorized), (flaw, await ReadAsync()));
        }

        (provider.Flaw, provider.Name, provider.Groups) = (Flaw.None, null, [Provider.GroupOf(Role.Admin)]);
        Assert.Equal((HttpStatusCode.OK, HttpStatusCode.Forbidden), (await ReadAsync(), (await ChangeBasisAsync()).StatusCode));

        using var listener = await ClientAsync();
        await using var stream = await listener.GetStreamAsync("/api/v1/reserves/stream", Cancellation);
        clock.Ahead = TimeSpan.FromDays(1);
        await stream.CopyToAsync(Stream.Null, Cancellation).WaitAsync(TimeSpan.FromMinutes(1), Cancellation);
    }

    private Task<Site> SiteAsync(Provider provider) => OwnAsync(Site.StartAsync(
        postgres, [], new() { Provider = provider.Settings, Services = services => services.AddSingleton<TimeProvider>(clock) }));

    private sealed class FastClock : TimeProvider
    {
        public TimeSpan Ahead { get; set; }

        public override DateTimeOffset GetUtcNow() => base.GetUtcNow() + Ahead;
    }
}
