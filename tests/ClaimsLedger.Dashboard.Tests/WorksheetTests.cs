using System.Text;
using System.Text.Json.Nodes;
using ClaimsLedger.Servers;
using ClaimsLedger.Store;
using Microsoft.Playwright;

namespace ClaimsLedger.Dashboard.Tests;

public sealed class WorksheetTests(Chromium chromium, PostgresServer postgres) : BrowserTest(chromium)
{
    private const string Sheet = """
        Paid
        Accident year,12,24,36,48
        2021,300,540,620,650
        2022,340,600,700,
        2023,360,660,,
        2024,410,,,

        Incurred
        Accident year,12,24,36,48
        2021,560,640,660,665
        2022,610,720,745,
        2023,680,790,,
        2024,760,,,

        """;

    [Fact]
    public async Task A_pasted_or_uploaded_triangle_gets_its_factors_and_the_methods_as_the_API_gives_them()
    {
        var site = await OwnAsync(Site.StartAsync(postgres, []));
        var tab = await SignInAsync(site, Role.Read, "/worksheet");
        using var body = new StringContent(Sheet);
        using var reply = await site.Api.PostAsync("/api/v1/triangle-files/reserve", body, Cancellation);
        var reserve = JsonNode.Parse(await reply.Content.ReadAsStringAsync(Cancellation))!;

        await tab.Page.GetByLabel("Paid, or several triangles").FillAsync(Sheet.Replace(',', '\t'));
        await tab.Button("Value").ClickAsync();

        await Expect(tab.Card("Reserve by origin, paid-and-case")).ToContainTextAsync(Tab.Money(reserve["total"]!["reserve"]));
        await Expect(tab.Card("Methods side by side")).ToContainTextAsync("660.93");
        await Expect(tab.Card("Paid link ratios and factors")).ToContainTextAsync("1.1579");
        await Expect(tab.Card("Incurred link ratios and factors")).ToContainTextAsync("1.1622");
        await Looks.CheckAsync(tab, "worksheet");

        // 410 at the factor 1,800 / 1,000.
        await tab.Page.GetByLabel("Method shown").SelectOptionAsync("chain-ladder");
        await Expect(tab.Card("completed by chain-ladder")).ToContainTextAsync("738.00");

        var mistyped =
            new FilePayload { Name = "<i>q.csv", MimeType = "text/csv", Buffer = Encoding.UTF8.GetBytes(Sheet.Replace("540", "54O")) };
        await tab.ChooseFileAsync("Or a file", mistyped);
        await Expect(tab.Page.GetByRole(AriaRole.Alert)).ToContainTextAsync("<i>q.csv, row 3, column '24': '54O' is not a number");
        await Expect(tab.Card("Methods side by side")).ToHaveCountAsync(0);
        Assert.Equal(0, await site.Ledger.Events.HeadAsync(Cancellation));
    }
}
