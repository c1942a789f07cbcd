using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using ClaimsLedger.Claims;
using ClaimsLedger.Servers;
using ClaimsLedger.Store;
using Microsoft.Playwright;

namespace ClaimsLedger.Dashboard.Tests;

public sealed class DataTests(Chromium chromium, PostgresServer postgres) : BrowserTest(chromium)
{
    private const string Markup = """<img src=x onerror="alert(1)"><a href="/x">'&amp;%2F#?</a>""";

    private const string Events = """
        claimId,type,date,amount,outstanding
        A,occurred,2024-01-05,,
        A,reported,2024-01-09,,
        A,case-estimate-changed,2024-01-09,,1000
        A,paid,2024-02-01,250.50,
        A,paid,2024-02-30,99,

        """;

    [Fact]
    public async Task An_upload_is_shown_as_a_dry_run_and_stored_only_when_asked()
    {
        var site = await OwnAsync(Site.StartAsync(postgres, []));
        var tab = await SignInAsync(site, Role.Write);
        await tab.Link("Upload a file").ClickAsync();

        await UploadAsync(tab, "<i>claims.csv", Events);
        await Expect(tab.Card("Control totals")).ToContainTextAsync("749.50");
        await Expect(tab.Card("Columns of <i>claims.csv")).ToBeVisibleAsync();
        await Expect(tab.Card("Bad rows")).ToContainTextAsync("2024-02-30");
        await Expect(tab.Button("Import 4 events")).ToBeDisabledAsync();
        Assert.Contains(
            "2024-02-30,99",
            Encoding.UTF8.GetString(await tab.DownloadAsync(tab.Button("Download the bad rows"))),
            StringComparison.Ordinal);
        await Looks.CheckAsync(tab, "upload");
        Assert.Equal(0, await site.Ledger.Events.HeadAsync(Cancellation));

        await tab.Page.GetByLabel("Skip the 1 bad row").CheckAsync();
        await tab.Button("Import 4 events").ClickAsync();
        await Expect(tab.Card("Import a file")).ToContainTextAsync("The ledger is at position 4.");
        var claim = await site.JsonAsync("claims/A");
        Assert.Equal((250.50m, 749.50m), ((decimal)claim["paid"]!, (decimal)claim["outstanding"]!));

        await UploadAsync(tab, "<i>claims.csv", Events);
        await Expect(tab.Card("Import a file")).ToContainTextAsync("0 event(s) accepted, 4 duplicate(s)");
    }

    [Fact]
    public async Task A_loss_run_is_restated_by_cost_type_which_then_shows_on_the_claim_in_the_scope_and_in_the_api()
    {
        const string Dates = "Claim No,Loss Date,Report Date,Valuation Date";
        const string Claim = "C,2024-01-05,2024-01-09,2024-06-30";
        var site = await OwnAsync(Site.StartAsync(postgres, []));
        var tab = await SignInAsync(site, Role.Write, "/data");
        await UploadAsync(tab, "whole.csv", $"{Dates},Paid,Outstanding\n{Claim},700,400\n");
        await tab.Button("Import ").ClickAsync();
        await Expect(tab.Card("Import a file")).ToContainTextAsync("The ledger is at position 4.");

        await UploadAsync(
            tab, "split.csv", $"{Dates},Indemnity Paid,Expense Paid,Indemnity Reserve,Expense Reserve\n{Claim},700,55,400,25\n");
        await Expect(tab.Page.GetByRole(AriaRole.Alert)).ToContainTextAsync("755.00");
        await tab.Page.GetByLabel("If it differs from the ledger").SelectOptionAsync("Restate");
        await tab.Button("Import ").ClickAsync();
        await Eventually.TrueAsync(async () => (decimal)(await site.JsonAsync("claims/C"))["paid"]! == 755);

        var byType = (await site.JsonAsync("triangles/incurred?by=cost-type"))["costTypes"]!.AsArray();
        Assert.Equal(
            [("expense", 80m), ("indemnity", 1_100m)],
            byType.Select(one => ((string)one!["costType"]!, (decimal)one["values"]![0]![0]!)));

        await tab.GoAsync("/claim?id=C");
        await Expect(tab.Card("Parts and cost types").Locator("tbody tr")).ToHaveTextAsync(
            [new Regex(@"expense.*55\.00.*25\.00", RegexOptions.Singleline), new Regex(@"indemnity.*700\.00", RegexOptions.Singleline)]);

        await tab.GoAsync("/triangles");
        await tab.EnterAsync("Cost type", "expense");
        await Expect(tab.Page.Locator("table").First).ToContainTextAsync("55");
        await Expect(tab.Page.Locator("table").First).Not.ToContainTextAsync("755");
    }

    [Fact]
    public async Task A_file_that_needs_its_extract_date_says_so_and_takes_it()
    {
        var site = await OwnAsync(Site.StartAsync(postgres, []));
        var tab = await SignInAsync(site, Role.Write, "/data");

        await UploadAsync(tab, "open.csv", "claimId,occurred,reported,paid,outstanding\nB,2024-01-05,2024-01-09,100,400\n");
        await Expect(tab.Page.GetByRole(AriaRole.Alert)).ToContainTextAsync("'extractDate'");
        await tab.EnterAsync("Extract date", "2024-06-30");
        await tab.Button("Import ").ClickAsync();

        await Expect(tab.Button("Import ")).ToHaveCountAsync(0);
        await Eventually.TrueAsync(async () => await site.Ledger.Events.HeadAsync(Cancellation) > 0);
        Assert.Equal(400, (decimal)(await site.JsonAsync("claims/B?asOf=2024-06-30"))["outstanding"]!);
    }

    [Fact]
    public async Task A_claim_id_a_segment_and_a_key_made_of_markup_stay_text()
    {
        var (id, segment) = (Markup, "<u>marine</u>");
        ClaimEvent Event(string type) => EventJson.Parse(JsonSerializer.Serialize(
            new { eventId = $"=1+{type}", claimId = id, type, date = "2024-12-02", segment, attributes = new { note = Markup } })).Event!;
        var site = await OwnAsync(Site.StartAsync(postgres, [.. Samples.Small, Event("occurred"), Event("reported")]));
        var tab = await SignInAsync(site, Role.Read, keyName: "<u>ann</u>");
        var injected = tab.Page.Locator("img[src=x], a[href='/x'], u");

        await Expect(tab.Page.Locator(".who")).ToContainTextAsync("<u>ann</u>");
        await tab.Link(segment).ClickAsync();
        await Expect(tab.Page.Locator(".stamp")).ToContainTextAsync($"segment {segment}");
        await tab.Link("Claims").ClickAsync();
        await tab.EnterAsync("Search", "<img src=x");
        await Expect(tab.Page).ToHaveURLAsync(new System.Text.RegularExpressions.Regex("search="));
        await Expect(injected).ToHaveCountAsync(0);
        await tab.Link(id).ClickAsync();

        await Expect(tab.Page.Locator("h1")).ToHaveTextAsync($"Claim {id}");
        await Expect(tab.Page).ToHaveTitleAsync($"Claim {id} · ClaimsLedger");
        await Expect(tab.Page.Locator(".tile").First).ToContainTextAsync($"note: {Markup}");
        await Expect(injected).ToHaveCountAsync(0);
        Assert.DoesNotContain(
            ",=1+", Encoding.UTF8.GetString(await tab.DownloadAsync(tab.Card("Events").GetByText("CSV"))), StringComparison.Ordinal);

        // The charting library reads markup of its own in any label.
        var plot = JsonSerializer.Serialize(new
        {
            series = new[] { new { kind = "bars", tone = "blue", points = new[] { new { x = Markup, y = 1 } } } },
            x = "category",
            y = "money",
            marks = Array.Empty<object>(),
        });
        await tab.Page.Locator("plot-view").EvaluateAsync("(chart, plot) => chart.dataset.plot = plot", plot);
        await Expect(tab.Page.Locator("plot-view .xtick")).ToHaveTextAsync([Markup]);
    }

    private static Task UploadAsync(Tab tab, string name, string content) =>
        tab.ChooseFileAsync("Claim file", new() { Name = name, MimeType = "text/csv", Buffer = Encoding.UTF8.GetBytes(content) });
}
