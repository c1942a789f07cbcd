using System.Diagnostics;
using System.Globalization;
using System.Text.Json.Nodes;
using ClaimsLedger.Servers;
using ClaimsLedger.Testing;

namespace ClaimsLedger.Dashboard.Tests;

public sealed class DemoTests(Chromium chromium, PostgresServer postgres) : BrowserTest(chromium)
{
    [Fact]
    public async Task The_demo_prints_a_link_that_signs_in_and_its_figures_move()
    {
        // It starts in an empty folder, to show that it needs no file from where it runs.
        using var scratch = new ScratchFolder();
        var start = Tool.StartInfo("demo", "--urls", "http://127.0.0.1:0", "--ledger", await postgres.NewDatabaseAsync());
        (start.WorkingDirectory, start.Environment["CLAIMSLEDGER_LEDGER"]) = (scratch.Root, scratch.PathOf("own-ledger"));
        using var demo = Process.Start(start)!;
        var log = demo.StandardError.ReadToEndAsync(Cancellation);
        try
        {
            var link = await LinkAsync(demo, log).WaitAsync(TimeSpan.FromMinutes(10), Cancellation);
            var tab = await NewTabAsync(new Uri(link, "/"));
            await tab.GoAsync(link.ToString());

            await Expect(tab.Page).ToHaveURLAsync("/");
            await Expect(tab.Figure("Since the 202")).ToBeVisibleAsync();
            await Expect(tab.Reserve).Not.ToHaveTextAsync(await tab.Reserve.InnerTextAsync());
            using var api = ServeProcess.ClientOf(link, link.Query["?token=".Length..]);
            var live = JsonNode.Parse(await api.GetStringAsync("/api/v1/reserves", Cancellation))!;
            Assert.Equal((0, "selected", "2024-12-31"), ((int)live["held"]!["claims"]!, (string?)live["method"], (string?)live["asOf"]));
            Assert.InRange((double)live["total"]!["lossRatio"]!, 0.65, 0.75);
            var closes = JsonNode.Parse(await api.GetStringAsync("/api/v1/closes", Cancellation))!["closes"]!.AsArray();
            Assert.Equal(["demo-approver", "demo-approver"], closes.Select(close => (string?)close!["approvedBy"]));

            await tab.Page.CloseAsync();
            using var stop = Process.Start("sh", ["-c", "kill -TERM $0", demo.Id.ToString(CultureInfo.InvariantCulture)]);
            await demo.WaitForExitAsync(Cancellation).WaitAsync(TimeSpan.FromMinutes(2), Cancellation);
            Assert.True(demo.ExitCode == 0, await log);
            Assert.Empty(Directory.EnumerateFileSystemEntries(scratch.Root));
        }
        finally
        {
            demo.Kill();
        }
    }

    private static async Task<Uri> LinkAsync(Process demo, Task<string> log)
    {
        while (await demo.StandardOutput.ReadLineAsync() is { } line)
        {
            if (line.StartsWith("http://", StringComparison.Ordinal))
                return new Uri(line);
        }

        throw new InvalidOperationException(await log);
    }
}
