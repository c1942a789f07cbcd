using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;
using ClaimsLedger.Reserving;
using ClaimsLedger.Servers;
using ClaimsLedger.Store;
using ClosedXML.Excel;
using Microsoft.Playwright;

namespace ClaimsLedger.Dashboard.Tests;

public sealed class ReviewTests(Chromium chromium, PostgresServer postgres) : BrowserTest(chromium)
{
    private const string Liability = "/review?segment=liability";

    private static readonly PortfolioSimulator Simulator = new()
    {
        From = new(2019, 1, 1),
        AsOf = new(2024, 12, 31),
        Segments = [.. SegmentProfile.Standard.Where(segment => segment.Name is "liability" or "property")],
    };

    [Fact]
    public async Task Two_people_run_two_quarter_ends_and_every_figure_agrees_to_the_cent()
    {
        var quarters = Simulator.Claims(500).ToLookup(e => e.Date <= new DateOnly(2024, 9, 30));
        var site = await OwnAsync(Site.StartAsync(postgres, quarters[true]));
        var (ann, bob) = (await SignInAsync(site, Role.Actuary, "/data", "ann"), await SignInAsync(site, Role.Actuary, Liability, "bob"));
        await UploadPremiumAsync(ann);

        await ann.GoAsync(Liability);
        await ChooseFactorsAsync(ann);
        await SelectUltimatesAsync(ann);
        var drafted = await ann.Figure("Company's reserve").InnerTextAsync();
        await ann.Page.ReloadAsync();
        await Expect(ann.Figure("Company's reserve")).ToHaveTextAsync(drafted);
        await Expect(ann.Figure("Effect on the company")).ToHaveTextAsync(await ann.Figure("Effect on the segment").InnerTextAsync());
        await ann.SettleAsync();
        await Looks.CheckAsync(ann, "review-draft");

        // Bob has not seen Ann's draft.
        await bob.EnterAsync("Tail factor", "1.5");
        await Expect(bob.Page.GetByRole(AriaRole.Alert)).ToContainTextAsync("ann has changed the draft");
        await Expect(bob.Page.GetByLabel("Tail factor")).ToHaveValueAsync("1.0200");
        await CloseAsync(site, ann, bob, "2024-09");

        await site.Ledger.ImportAsync(quarters[false], ImportOptions.Default, Cancellation);
        await site.ReserveAsync();
        await bob.GoAsync(Liability);
        await Expect(bob.Page.GetByLabel("Exclusions")).ToContainTextAsync("One large claim");
        await Expect(bob.Page.GetByLabel("Selected factor from 12")).Not.ToHaveValueAsync("");
        await bob.EnterAsync("Override of 2021", "1,234,567.89");
        await Expect(bob.Figure("Effect on the company")).ToHaveTextAsync("+234,567.89");
        var december = await CloseAsync(site, bob, ann, "2024-12");

        var bridge = await site.JsonAsync("bridge?from=2024-09&to=2024-12");
        decimal Step(string name) => (decimal)bridge["steps"]!.AsArray().Single(step => (string?)step!["name"] == name)!["amount"]!;
        Assert.Equal((drafted, december), (Cents(bridge["opening"]), Cents(bridge["closing"])));
        Assert.Equal((0, 234_567.89m), (Step("change-of-basis"), Step("change-of-selection")));

        using var workbook = new XLWorkbook(new MemoryStream(await ann.DownloadAsync(ann.Button("Workbook of 2024-12"))));
        var reserve = workbook.Worksheet("Summary").Search("Reserve").First(cell => cell.GetText() == "Reserve").CellRight();
        Assert.Equal(december, reserve.GetDouble().ToString("N2", CultureInfo.InvariantCulture));
        var report = Encoding.UTF8.GetString(await ann.DownloadAsync(ann.Button("Report of 2024-12")));
        Assert.All(["Approved by ann", "Advice of counsel", "One large claim", "A quiet quarter"], words => Assert.Contains(words, report));
        Assert.DoesNotMatch(@"[ (']--[a-z]+", report[report.IndexOf("<body>", StringComparison.Ordinal)..].Replace("var(--", ""));
    }

    [Fact]
    public async Task The_other_pages_keep_the_live_judgements_and_change_only_the_segment_in_scope()
    {
        var site = await OwnAsync(Site.StartAsync(postgres, Simulator.Claims(300)));
        var live = Basis.Parse("""
            {"method": "chain-ladder", "segments": {"liability": {"tail": 1.1}},
             "exclude": [{"segment": "liability", "origin": "2020", "age": 12, "reason": "Large"}]}
            """);
        await new BasisHistory(site.Ledger).ChangeAsync(live, 0, "ann", null, Cancellation);
        var tab = await SignInAsync(site, Role.Actuary, "/triangles?view=link-ratios&segment=liability&exclude=2021@24");

        await Expect(tab.Page.Locator("td.excluded a[title*='Large']")).ToHaveCountAsync(1);
        await tab.Link("Take to Methods").ClickAsync();
        var both = await site.JsonAsync("reserves?method=chain-ladder&tail=1.1&segment=liability&exclude=2020@12,2021@24");
        await Expect(tab.Figure("Reserve")).ToHaveTextAsync(Tab.Money(both["total"]!["reserve"]));

        await tab.GoAsync("/methods?segment=liability");
        var before = (await site.ReserveAsync())["segmentTotals"]!.AsArray();
        await tab.EnterAsync("Factors", "12=9");
        await tab.Button("Make it the live basis").ClickAsync();
        await Expect(tab.Page.Locator(".basis")).ToContainTextAsync("version 2");
        var after = (await site.ReserveAsync())["segmentTotals"]!.AsArray();
        var moved = before.Zip(after).Where(pair => !JsonNode.DeepEquals(pair.First, pair.Second));
        Assert.Equal(["liability"], moved.Select(pair => (string?)pair.First!["segment"]));

        await tab.GoAsync($"{Liability}&measure=paid");
        await tab.EnterAsync("Tail factor", "2.2");
        await Expect(tab.Page.Locator(".factors tr:has(th:text-is('To ultimate')) td").Last).ToHaveTextAsync("2.2000");

        await tab.GoAsync("/runoff");
        await Expect(tab.Page.Locator("td:text-is('multi-state')").First).ToBeVisibleAsync();
    }

    private static string Cents(JsonNode? amount) => ((double)amount!).ToString("N2", CultureInfo.InvariantCulture);

    private static async Task UploadPremiumAsync(Tab tab)
    {
        var rows = from segment in Simulator.Segments
                   from year in Enumerable.Range(2019, 6)
                   select FormattableString.Invariant($"{segment.Name},{year},1200000");
        var csv = Encoding.UTF8.GetBytes(string.Join('\n', rows.Prepend("segment,year,earned premium")));
        await tab.ChooseFileAsync("Premium file", new() { Name = "premium.csv", MimeType = "text/csv", Buffer = csv });
        await tab.Button("Store the premium").ClickAsync();
        await Expect(tab.Card("Stored premium")).ToContainTextAsync("1,200,000");
    }

    private static async Task ChooseFactorsAsync(Tab tab)
    {
        var (page, keys) = (tab.Page, tab.Page.Keyboard);
        await page.GetByLabel("Link ratio of 2019 from 9:").FocusAsync();
        foreach (var key in (string[])["ArrowDown", "ArrowRight", "Enter"])
            await keys.PressAsync(key);
        await Expect(page.GetByLabel("Why exclude 2020 from 21")).ToBeFocusedAsync();
        await keys.TypeAsync("One large claim");
        await keys.PressAsync("Enter");
        await Expect(page.GetByLabel("Link ratio of 2020 from 21:")).ToHaveAttributeAsync("aria-pressed", "true");
        await Expect(page.GetByLabel("Link ratio of 2020 from 21:")).ToBeFocusedAsync();

        await PasteAsync(page.GetByLabel("Selected factor from 9"), "3.1\t1,45\t\t\t\t1.02\r\n");
        await Expect(page.GetByLabel("Selected factor from 21")).ToHaveValueAsync("1.4500");
    }

    private static async Task SelectUltimatesAsync(Tab tab)
    {
        await tab.Button("chain-ladder incurred").ClickAsync();
        await Expect(tab.Page.GetByLabel("Weight of chain-ladder:incurred in 2024")).ToHaveValueAsync("100");
        await tab.EnterAsync("Prior loss ratio of other origins", "70");
        await tab.EnterAsync("Weight of chain-ladder:incurred in 2024", "40");
        await Expect(tab.Card("Selected ultimates")).ToContainTextAsync("The weights of 2024 add up to 40%");
        await tab.EnterAsync("Weight of bornhuetter-ferguson:incurred in 2024", "60");
        await tab.EnterAsync("Override of 2021", "1000000");
        await Expect(tab.Card("Selected ultimates")).ToContainTextAsync("needs a reason");
        await tab.EnterAsync("Comment on 2021", "Advice of counsel");
        await Expect(tab.Page.Locator(".selections tr:has(th:text-is('2021')) b")).ToHaveTextAsync("1,000,000.00");
    }

    /// <returns>The company's reserve, as the grid showed it.</returns>
    private static async Task<string> CloseAsync(Site site, Tab closer, Tab approver, string month)
    {
        var shown = await closer.Figure("Company's reserve").InnerTextAsync();
        await closer.EnterAsync("Reason for the change", $"Review of {month}");
        await closer.Page.GetByLabel("Commentary for the report").FillAsync("A quiet quarter.");
        await closer.Button($"Close {month} at {shown}").ClickAsync();
        await Expect(closer.Card("3. Approve")).ToContainTextAsync("Not yet approved");
        await Expect(closer.Button($"Approve {month}")).ToHaveCountAsync(0);

        var live = (await site.ReserveAsync())["total"]!["reserve"];
        await approver.GoAsync("/");
        await Expect(approver.Reserve).ToHaveTextAsync(Tab.Money(live));
        await approver.Link("Review").ClickAsync();
        await approver.Button($"Approve {month}").ClickAsync();
        await Expect(approver.Card("Record of changes")).ToContainTextAsync($"Approved {month}");
        Assert.Equal((shown, shown), (Cents(live), Cents((await site.JsonAsync($"closes?name={month}"))["total"]!["reserve"])));
        return shown;
    }

    private static async Task PasteAsync(ILocator cell, string text) => await cell.EvaluateAsync(
        """
        (cell, text) => {
          const clipboardData = new DataTransfer();
          clipboardData.setData("text/plain", text);
          cell.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
        }
        """,
        text);
}
