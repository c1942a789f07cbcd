using Microsoft.Playwright;

namespace ClaimsLedger.Dashboard.Tests;

/// <summary>The system's own Chromium, headless, started on first use. The benchmarks compile this file too.</summary>
public sealed class Chromium : IAsyncDisposable
{
    /// <summary>True in a page that has every figure and chart that it is going to get.</summary>
    public const string Settled = """
        () => document.querySelector('h1') && !document.querySelector('[aria-busy=true]')
            && [...document.querySelectorAll('plot-view')].every(chart => chart.querySelector('.main-svg'))
        """;

    // The shell is the same engine without a window's own controls, which cost the whole browser seconds for each profile.
    private static readonly string[] Programs = ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"];

    // Without these the browser itself calls on its maker's hosts.
    private static readonly string[] Flags =
    [
        "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update",
        "--disable-sync", "--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    ];

    private readonly Lazy<Task<(IPlaywright Driver, IBrowser Browser)>> started = new(StartAsync);

    /// <summary>A profile of its own: no cookie and nothing cached.</summary>
    public async Task<IBrowserContext> NewProfileAsync(Uri site)
    {
        var profile = await (await started.Value).Browser.NewContextAsync(
            new() { BaseURL = site.ToString(), ViewportSize = new() { Width = 1440, Height = 900 } });

        // The limit is there only to end a test that hangs.
        profile.SetDefaultTimeout(120_000);
        return profile;
    }

    public async ValueTask DisposeAsync()
    {
        if (!started.IsValueCreated || !started.Value.IsCompletedSuccessfully)
            return;
        var (driver, browser) = await started.Value;
        await browser.DisposeAsync();
        driver.Dispose();
    }

    private static async Task<(IPlaywright, IBrowser)> StartAsync()
    {
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        var program = Programs.SelectMany(name => folders.Select(folder => Path.Combine(folder, name))).FirstOrDefault(File.Exists)
            ?? throw new InvalidOperationException("There is no chromium on the PATH. Run scripts/require-packages chromium.");
        Assertions.SetDefaultExpectTimeout(90_000);
        var driver = await Playwright.CreateAsync();
        return (driver, await driver.Chromium.LaunchAsync(new() { ExecutablePath = program, Args = Flags }));
    }
}
