using Deque.AxeCore.Commons;
using Deque.AxeCore.Playwright;
using Microsoft.Playwright;

namespace ClaimsLedger.Dashboard.Tests;

/// <summary>Checks how a page looks. With CLAIMSLEDGER_SCREENSHOTS set to a folder, it leaves pictures there too.</summary>
internal static class Looks
{
    private const int Wide = 1440;
    private const int Narrow = 390;

    private static readonly string? Pictures = Environment.GetEnvironmentVariable("CLAIMSLEDGER_SCREENSHOTS");

    // Without this, axe describes each element that passes too, which takes most of its time.
    private static readonly AxeRunOptions OnlyViolations = new() { ResultTypes = [ResultType.Violations] };

    /// <summary>Colours follow the theme alone and layout the width alone, so axe needs only two of the four.</summary>
    public static async Task CheckAsync(Tab tab, string name)
    {
        await ShowAsync(tab, name, ColorScheme.Dark, Narrow, audit: true);
        if (Pictures is not null)
        {
            await ShowAsync(tab, name, ColorScheme.Light, Narrow, audit: false);
            await ShowAsync(tab, name, ColorScheme.Dark, Wide, audit: false);
        }

        await ShowAsync(tab, name, ColorScheme.Light, Wide, audit: true);
    }

    private static async Task ShowAsync(Tab tab, string name, ColorScheme scheme, int width, bool audit)
    {
        var (page, theme) = (tab.Page, scheme.ToString().ToLowerInvariant());
        await page.EmulateMediaAsync(new() { ColorScheme = scheme });
        await page.SetViewportSizeAsync(width, 900);
        await Expect(page.Locator("html")).ToHaveAttributeAsync("data-theme", theme);
        await page.WaitForFunctionAsync(
            "() => [...document.querySelectorAll('plot-view')]"
            + ".every(chart => chart.querySelector('.main-svg')?.clientWidth === chart.clientWidth)");

        var look = $"{name}-{theme}-{(width == Wide ? "wide" : "narrow")}";
        if (Pictures is not null)
        {
            await page.ScreenshotAsync(
                new() { Path = Path.Combine(Pictures, look + ".png"), FullPage = true, Caret = ScreenshotCaret.Initial });
        }

        if (await page.EvaluateAsync<int>("document.documentElement.scrollWidth") > width)
            tab.Faults.Enqueue($"{look}: the page is wider than the window.");
        var violations = audit ? (await page.RunAxe(OnlyViolations)).Violations : [];
        foreach (var finding in violations.Where(finding => finding.Impact is "serious" or "critical"))
            tab.Faults.Enqueue($"{look}: {finding.Help}: {string.Join(' ', finding.Nodes.Take(2).Select(node => node.Html))}");
    }
}
