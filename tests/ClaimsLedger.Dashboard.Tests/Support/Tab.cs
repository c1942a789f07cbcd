using System.Collections.Concurrent;
using System.Globalization;
using System.Text.Json.Nodes;
using Microsoft.Playwright;

namespace ClaimsLedger.Dashboard.Tests;

/// <summary>A browser's page, which notes every error in its console and every request that leaves its site.</summary>
public sealed class Tab
{
    public Tab(IPage page, Uri site)
    {
        Page = page;
        page.Console += (_, line) => Note(line.Type is "error" or "warning", $"Console: {line.Text}");
        page.PageError += (_, error) => Note(true, $"Script: {error}");
        page.Request += (_, request) => Note(!request.Url.StartsWith(site.ToString(), StringComparison.Ordinal), $"Request: {request.Url}");
        page.WebSocket += (_, socket) => Note(new Uri(socket.Url).Authority != site.Authority, $"Socket: {socket.Url}");
        page.Dialog += (_, dialog) => Note(true, $"Dialog: {dialog.Message}");
    }

    public IPage Page { get; }

    public ConcurrentQueue<string> Faults { get; } = [];

    /// <summary>What the browser rightly complains of in a test that breaks something.</summary>
    public List<string> Excused { get; } = [];

    /// <summary>The overview's total.</summary>
    public ILocator Reserve => Page.Locator(".reserve .figure");

    /// <summary>A figure of the API as the page must show it: whole units from 100,000, and else with cents.</summary>
    public static string Money(double amount) => amount.ToString(Math.Abs(amount) < 100_000 ? "N2" : "N0", CultureInfo.InvariantCulture);

    public static string Money(JsonNode? amount) => Money((double)amount!);

    /// <summary>A part of a large amount has no cents either.</summary>
    public static string Whole(double amount) => amount.ToString("N0", CultureInfo.InvariantCulture);

    public static string Change(double amount) => (amount > 0 ? "+" : "") + Whole(amount);

    public async Task GoAsync(string url)
    {
        await Page.GotoAsync(url);
        await SettleAsync();
    }

    public Task SettleAsync() => Page.WaitForFunctionAsync(Chromium.Settled);

    public async Task EnterKeyAsync(string key)
    {
        await Page.GetByLabel("API key").FillAsync(key);
        await Button("Sign in").ClickAsync();
    }

    public async Task EnterAsync(string label, string text)
    {
        await Page.GetByLabel(label).FillAsync(text);
        await Page.GetByLabel(label).PressAsync("Enter");
    }

    /// <summary>
    /// Playwright gives a file to a disabled input, which a person cannot. And Blazor listens to an input only once it has heard that
    /// the input is drawn, and a test is quicker than that.
    /// </summary>
    public async Task ChooseFileAsync(string label, FilePayload file)
    {
        var input = Page.GetByLabel(label);
        await Assertions.Expect(input).ToBeEnabledAsync();
        await Page.WaitForFunctionAsync("input => '_blazorInputFileNextFileId' in input", await input.ElementHandleAsync());
        await input.SetInputFilesAsync(file);
    }

    /// <summary>The figure of the tile with this label.</summary>
    public ILocator Figure(string label) =>
        Page.Locator(".tile", new() { Has = Page.Locator("dt", new() { HasText = label }) }).Locator(".figure");

    public ILocator Card(string title) => Page.Locator(".card", new() { Has = Page.Locator("h2", new() { HasText = title }) });

    public ILocator Button(string name) => Page.GetByRole(AriaRole.Button, new() { Name = name });

    public ILocator Link(string name) => Page.GetByRole(AriaRole.Link, new() { Name = name, Exact = true });

    public async Task<byte[]> DownloadAsync(ILocator button) =>
        await File.ReadAllBytesAsync(await (await Page.RunAndWaitForDownloadAsync(() => button.ClickAsync())).PathAsync());

    private void Note(bool isFault, string what)
    {
        if (isFault)
            Faults.Enqueue(what);
    }
}
