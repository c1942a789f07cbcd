using ClaimsLedger.Dashboard.Tests;
using ClaimsLedger.Servers;
using ClaimsLedger.Store;

[assembly: AssemblyFixture(typeof(PostgresServer))]
[assembly: AssemblyFixture(typeof(RabbitServer))]
[assembly: AssemblyFixture(typeof(Chromium))]
[assembly: AssemblyFixture(typeof(Samples))]

namespace ClaimsLedger.Dashboard.Tests;

/// <summary>Every test fails if one of its pages has had an error in its console, or has asked anything of another host.</summary>
public abstract class BrowserTest(Chromium chromium) : IAsyncDisposable
{
    private readonly List<Tab> tabs = [];
    private readonly List<IAsyncDisposable> servers = [];

    protected static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public async ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        var faults = tabs.SelectMany(tab => tab.Faults.Where(fault => !tab.Excused.Exists(fault.Contains))).ToList();
        foreach (var tab in tabs)
            await tab.Page.Context.CloseAsync();
        foreach (var server in servers)
            await server.DisposeAsync();
        Assert.True(faults.Count == 0, string.Join('\n', faults));
    }

    /// <summary>A site that is stopped after the pages have been closed.</summary>
    protected async Task<Site> OwnAsync(Task<Site> starting)
    {
        servers.Add(await starting);
        return await starting;
    }

    protected async Task<Tab> NewTabAsync(Uri site)
    {
        tabs.Add(new Tab(await (await chromium.NewProfileAsync(site)).NewPageAsync(), site));
        return tabs[^1];
    }

    /// <summary>Asks for a page, is sent to sign in, and comes back to it.</summary>
    protected async Task<Tab> SignInAsync(Site site, Role role, string url = "/", string? keyName = null)
    {
        var tab = await NewTabAsync(site.Address);
        await tab.Page.GotoAsync(url);
        await tab.EnterKeyAsync(await site.NewKeyAsync(role, keyName));
        await Expect(tab.Button("Sign out")).ToBeVisibleAsync();
        await tab.SettleAsync();
        return tab;
    }
}
