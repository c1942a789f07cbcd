using System.Net;
using System.Text.RegularExpressions;
using ClaimsLedger.Servers;
using ClaimsLedger.Store;
using Microsoft.Playwright;

namespace ClaimsLedger.Dashboard.Tests;

public sealed class AccessTests(Chromium chromium, PostgresServer postgres, Samples samples) : BrowserTest(chromium)
{
    private const string Trial = "/methods?basis={\"method\":\"mack\"}";

    [Fact]
    public async Task A_key_becomes_a_cookie_that_scripts_cannot_read_and_that_opens_no_api_route()
    {
        var site = await samples.SiteAsync(postgres);
        var (tab, key) = (await NewTabAsync(site.Address), await site.NewKeyAsync(Role.Admin));
        tab.Excused.AddRange(["status of 401", "Content Security Policy"]);
        await tab.GoAsync("/states?segment=property");
        await tab.EnterKeyAsync(key[..^1]);
        await Expect(tab.Page.GetByRole(AriaRole.Alert)).ToHaveTextAsync("The key is not known, or has been revoked.");

        await tab.EnterKeyAsync(key);
        await Expect(tab.Page.Locator("h1")).ToHaveTextAsync("States");
        await Expect(tab.Page).ToHaveURLAsync("/states?segment=property");
        var cookies = await tab.Page.Context.CookiesAsync();
        Assert.Contains(cookies, cookie => cookie.Name == "claimsledger");
        Assert.All(cookies, cookie =>
            Assert.True(cookie is { HttpOnly: true, SameSite: not SameSiteAttribute.None } && !cookie.Value.Contains(key)));
        Assert.Equal(401, await tab.Page.EvaluateAsync<int>("fetch('/api/v1/reserves').then(reply => reply.status)"));

        // A page on another port of this host is sent the cookie too, and must not get a socket with it.
        using var neighbour =
            new HttpClient(new SocketsHttpHandler { UseProxy = false, UseCookies = false }) { BaseAddress = site.Address };
        neighbour.DefaultRequestHeaders.Add("Cookie", string.Join("; ", cookies.Select(cookie => $"{cookie.Name}={cookie.Value}")));
        neighbour.DefaultRequestHeaders.Add("Origin", "http://127.0.0.1:1");
        using var refused = await neighbour.GetAsync("/_blazor", Cancellation);
        Assert.Equal(HttpStatusCode.Forbidden, refused.StatusCode);

        // The content security policy runs no script that has found its way into a page.
        await tab.Page.EvaluateAsync(
            "document.body.append(Object.assign(document.createElement('script'), { text: 'window.ran = true' }))");
        Assert.False(await tab.Page.EvaluateAsync<bool>("window.ran === true"));

        await tab.Button("Sign out").ClickAsync();
        await Expect(tab.Page.GetByLabel("API key")).ToBeVisibleAsync();
        await tab.GoAsync("/");
        await Expect(tab.Page).ToHaveURLAsync(new Regex("/sign-in"));
    }

    [Fact]
    public async Task A_form_without_its_token_and_a_key_in_a_link_begin_no_session()
    {
        var site = await samples.SiteAsync(postgres);
        var key = await site.NewKeyAsync(Role.Admin);
        using var client = ServeProcess.ClientOf(site.Address, key: null);

        using var form = new FormUrlEncodedContent([new("key", key)]);
        using var posted = await client.PostAsync("/sign-in", form, Cancellation);
        using var linked = await client.GetAsync($"/sign-in?token={key}", Cancellation);
        using var page = await client.GetAsync("/data", Cancellation);

        Assert.Equal((HttpStatusCode.BadRequest, HttpStatusCode.Unauthorized), (posted.StatusCode, linked.StatusCode));
        Assert.Equal("/sign-in", page.RequestMessage!.RequestUri!.AbsolutePath);
        Assert.Contains("default-src 'none'", page.Headers.GetValues("Content-Security-Policy").Single(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Behind_a_proxy_a_visitor_stays_on_its_origin_and_gets_a_cookie_for_https_alone()
    {
        var site = await OwnAsync(Site.StartAsync(postgres, [], new() { SignInLinks = true }));
        using var proxy = new HttpClient(new SocketsHttpHandler { UseProxy = false, AllowAutoRedirect = false });
        proxy.DefaultRequestHeaders.Add("X-Forwarded-Proto", "https");

        using var signedOut = await proxy.GetAsync(new Uri(site.Address, "/data"), Cancellation);
        using var signedIn = await proxy.GetAsync(Web.Server.SignInLink(site.Address, await site.NewKeyAsync(Role.Read)), Cancellation);

        Assert.Equal("/sign-in?next=%2Fdata", signedOut.Headers.Location!.OriginalString);
        Assert.Matches("(?m)^claimsledger=.*; secure", string.Join('\n', signedIn.Headers.GetValues("Set-Cookie")));
    }

    [Fact]
    public async Task The_api_reference_needs_a_session_and_loads_nothing_from_elsewhere()
    {
        var site = await samples.SiteAsync(postgres);
        var tab = await NewTabAsync(site.Address);
        await tab.Page.GotoAsync("/reference");
        await tab.EnterKeyAsync(await site.NewKeyAsync(Role.Read));

        await tab.Page.GetByText("/api/v1/status").ClickAsync();

        await Expect(tab.Page.GetByText("Needs the role 'read'.")).ToBeVisibleAsync();
    }

    [Fact]
    public async Task Signing_in_leads_nowhere_but_to_this_site()
    {
        var tab = await SignInAsync(await samples.SiteAsync(postgres), Role.Read, "/sign-in?next=//elsewhere.invalid/");

        await Expect(tab.Page).ToHaveURLAsync("/");
    }

    [Fact]
    public async Task Revoking_a_key_ends_its_open_page_and_its_cookie()
    {
        var site = await samples.SiteAsync(postgres);
        var tab = await SignInAsync(site, Role.Read, keyName: "leaver");
        await Expect(tab.Reserve).ToBeVisibleAsync();

        await new ApiKeys(site.Ledger).RevokeAsync("leaver", Cancellation);

        await Expect(tab.Page.GetByLabel("API key")).ToBeVisibleAsync();
        await tab.GoAsync("/claims");
        await Expect(tab.Page).ToHaveURLAsync(new Regex("/sign-in"));
    }

    [Theory]
    [InlineData(Role.Read, 0)]
    [InlineData(Role.Write, 1)]
    public async Task A_reader_cannot_import_and_only_an_admin_can_change_the_live_basis(Role role, int fileInputs)
    {
        var tab = await SignInAsync(await samples.SiteAsync(postgres), role, "/data");
        await Expect(tab.Card("Import a file")).ToBeVisibleAsync();
        await Expect(tab.Page.Locator("input[type=file]")).ToHaveCountAsync(fileInputs);

        await tab.Page.EvaluateAsync("url => Blazor.navigateTo(url)", Trial);
        await Expect(tab.Page.Locator(".basis")).ToContainTextAsync("Only a key with the role 'actuary'");
        await Expect(tab.Button("Make it the live basis")).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task An_admin_tries_a_basis_and_makes_it_the_live_one()
    {
        var site = await OwnAsync(Site.StartAsync(postgres, Samples.Small));
        var tab = await SignInAsync(site, Role.Admin, "/methods", "chief");
        var live = (double)(await site.ReserveAsync())["total"]!["reserve"]!;
        var tried = (double)(await site.JsonAsync("reserves?futureInflation=0.1"))["total"]!["reserve"]!;

        await tab.EnterAsync("Future inflation", "a tenth");
        await Expect(tab.Page.Locator(".basis").GetByRole(AriaRole.Alert))
            .ToContainTextAsync("'futureInflation' is 'a tenth', but must be a number");
        await tab.EnterAsync("Future inflation", "0.1");
        await Expect(tab.Figure("Against the live basis")).ToHaveTextAsync(Tab.Change(tried - live));
        Assert.Equal(0, (int)(await site.JsonAsync("basis"))["version"]!);

        await tab.Page.GetByLabel("Reason for the change").FillAsync("Wages <up>");
        await tab.Button("Make it the live basis").ClickAsync();

        await Expect(tab.Card("Changes of the live basis")).ToContainTextAsync("Wages <up>");
        var basis = await site.JsonAsync("basis");
        Assert.Equal(("""{"futureInflation":0.1}""", "chief"), (basis["basis"]!.ToJsonString(), (string?)basis["changedBy"]));
        await tab.Link("Overview").ClickAsync();
        await Expect(tab.Reserve).ToHaveTextAsync(Tab.Money(tried));
    }
}
