using System.Diagnostics;
using ClaimsLedger.Servers;
using ClaimsLedger.Store;
using ClaimsLedger.Testing;

namespace ClaimsLedger.Dashboard.Tests;

public sealed class ProxyTests(Chromium chromium, PostgresServer postgres, Samples samples) : BrowserTest(chromium)
{
    private static readonly string? Nginx = Array.Find(["/usr/sbin/nginx", "/usr/bin/nginx", "/opt/homebrew/bin/nginx"], File.Exists);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task The_dashboard_works_behind_the_manuals_nginx_with_or_without_sockets(bool hasSockets)
    {
        Assert.SkipWhen(Nginx is null, "nginx is not installed.");
        var site = await samples.SiteAsync(postgres);
        var manual = await File.ReadAllTextAsync(Path.Combine(Checkout.Root, "docs", "serving.md"), Cancellation);
        var lines = manual.Split("```nginx")[1].Split("```")[0].Split('\n').Where(line => hasSockets || !line.Contains("Upgrade"));
        var location = string.Join('\n', lines).Replace("127.0.0.1:5080", site.Address.Authority);
        using var folder = new ScratchFolder();
        var address = new Uri(FormattableString.Invariant($"http://127.0.0.1:{Loopback.FreePort()}"));
        var scratch =
            string.Concat(((string[])["client_body", "proxy", "fastcgi", "uwsgi", "scgi"]).Select(use => $"{use}_temp_path {use};"));
        var settings = folder.Write("nginx.conf", $$"""
            daemon off; master_process off; pid nginx.pid; error_log errors.log; events {}
            http { access_log off; {{scratch}} server { listen {{address.Authority}}; {{location}} } }
            """);
        using var nginx = Process.Start(Nginx, ["-p", folder.Root, "-c", settings, "-e", "errors.log"]);
        try
        {
            await Eventually.TrueAsync(() => nginx.HasExited || Loopback.Answers(address.Port));
            var tab = await NewTabAsync(address);
            if (!hasSockets)
                tab.Excused.AddRange(["WebSocket", "Failed to start the", "Circuit host not initialized", "Long Polling"]);
            await tab.Page.GotoAsync("/");
            await tab.EnterKeyAsync(await site.NewKeyAsync(Role.Read));

            await Expect(tab.Reserve).ToHaveTextAsync(Tab.Money((await site.ReserveAsync())["total"]!["reserve"]));
            Assert.Equal(hasSockets ? null : "polling", await tab.Page.EvaluateAsync<string?>("sessionStorage.getItem('transport')"));
            await tab.Page.CloseAsync();
        }
        finally
        {
            nginx.Kill();
        }
    }

    [Theory]
    [InlineData("127.0.0.0/8", "https://claims.test:8443/signin-oidc")]
    [InlineData("192.0.2.0/24", "http://127.0.0.1:")]
    public async Task Only_a_named_proxy_says_where_a_sign_in_returns_to_but_any_can_make_a_cookie_secure(string network, string returnsTo)
    {
        await using var provider = await Provider.StartAsync();
        var options = new Web.ServerOptions { Provider = provider.Settings, Proxies = [System.Net.IPNetwork.Parse(network)] };
        var site = await OwnAsync(Site.StartAsync(postgres, [], options));
        using var proxy = new HttpClient(new SocketsHttpHandler { UseProxy = false, AllowAutoRedirect = false });
        proxy.DefaultRequestHeaders.Add("X-Forwarded-Proto", "https, http");
        proxy.DefaultRequestHeaders.Add("X-Forwarded-Host", "claims.test:8443");

        using var response = await proxy.GetAsync(new Uri(site.Address, "/sign-in/provider"), Cancellation);

        Assert.Contains($"redirect_uri={Uri.EscapeDataString(returnsTo)}", response.Headers.Location!.Query, StringComparison.Ordinal);
        Assert.All(response.Headers.GetValues("Set-Cookie"), cookie => Assert.Contains("; secure", cookie, StringComparison.Ordinal));
    }
}
