using System.Text.Json.Nodes;
using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using ClaimsLedger.Servers;
using ClaimsLedger.Testing;

namespace ClaimsLedger.Cli.Tests;

/// <summary>The <c>import</c> command on a real ledger. Each shape and form has its cases in the tests of the files.</summary>
public sealed class ImportTests(PostgresServer postgres) : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task The_Australian_claims_import_once_and_give_their_published_totals()
    {
        string[] file =
        [
            Checkout.ReferenceData("extracts/ausautoBI8999.csv"),
            "--column", "occurred=AccDate", "--column", "reported=ReportDate", "--column", "settled=FinDate", "--column", "paid=AggClaim",
        ];
        var ledger = await postgres.NewDatabaseAsync();
        var first = await Tool.JsonAsync(["import", .. file, "--ledger", ledger]);
        var second = await Tool.JsonAsync(["import", .. file, "--ledger", ledger]);
        Assert.Equal((3 * 22_036, 0, 3 * 22_036), Counts(first));
        Assert.Equal((0, 3 * 22_036, 3 * 22_036), Counts(second));
        Assert.Equal(845_459_954.88m, decimal.Round((decimal)second["totals"]![0]!["paid"]!, 2));

        await using var opened = await PostgresServer.OpenAsync(ledger);
        var selection = new Selection { AsOf = new DateOnly(1996, 6, 30) };
        var book = await opened.ReadBookAsync(selection, DataNeeds.MovementsOnly, null, TestContext.Current.CancellationToken);
        var total = book.Pooled().AsPortfolio("the test").Movements.Total;
        Assert.Equal((16_269, 7_608, 306_653_625.63m), (total.Reported, total.Open, decimal.Round(total.Paid, 2)));

        var reserve = await Tool.JsonAsync("reserve", "--as-of", "1996-06-30", "--ledger", ledger);
        Assert.Equal("multi-state", (string?)reserve["method"]);
        Assert.True((double)reserve["total"]!["reserve"]! > 0);
        var fromFile = await Tool.JsonAsync(["reserve", "--as-of", "1996-06-30", "--events", .. file]);
        Assert.True(JsonNode.DeepEquals(reserve["total"], fromFile["total"]));
    }

    [Fact]
    public async Task Snapshots_add_their_differences_and_an_export_of_them_gives_the_same_ledger()
    {
        const string Header = "Claim No;Loss Date;Report Date;Paid;Reserve\n";
        var (ledger, copy) = (await postgres.NewDatabaseAsync(), await postgres.NewDatabaseAsync());
        var january = scratch.Write("january.csv", Header + "=007;13.01.2024;15.01.2024;100,00;200\nB;14.01.2024;15.01.2024;0;70\n");
        await Tool.JsonAsync("import", january, "--extract-date", "2024-01-31", "--ledger", ledger);

        var piped = await Tool.RunAsync(
            Tool.StartInfo("import", "-", "--extract-date", "2024-02-29", "--ledger", ledger), Header
                + "=007;13.01.2024;15.01.2024;150,00;200\n");
        Assert.Contains("1 event(s) accepted", piped.Succeeded().Output, StringComparison.Ordinal);
        Assert.Contains("dropped out, and stay open with 70.00 outstanding ('B')", piped.Output, StringComparison.Ordinal);

        (await Tool.RunAsync("export", "--ledger", ledger, "--output", scratch.PathOf("all.csv.gz"))).Succeeded();
        await Tool.JsonAsync("import", scratch.PathOf("all.csv.gz"), "--ledger", copy);
        var events = await EventsAsync(copy);
        Assert.Equal(await EventsAsync(ledger), events);
        var claim = ClaimFold.FoldAll(events)[0];
        Assert.Equal(("=007", 150m, 200m), (claim.ClaimId, claim.Latest.Paid, claim.Latest.Outstanding));
    }

    [Fact]
    public async Task A_bad_row_or_a_conflict_stores_nothing_unless_it_is_skipped_and_written_out()
    {
        const string Header = "eventId,claimId,type,date,amount\n";
        var ledger = await postgres.NewDatabaseAsync();
        await Tool.JsonAsync("import", scratch.Write("first.csv", Header + "1,A,paid,2024-01-01,5\n"), "--ledger", ledger);
        var conflict = scratch.Write("conflict.csv", Header + "2,A,paid,2024-01-02,7\n1,A,paid,2024-01-01,6\n");
        var both = scratch.Write("both.csv", File.ReadAllText(conflict) + "3,A,paid,2024-13-01,8\n");

        (await Tool.RunAsync("import", conflict, "--ledger", ledger)).Refused("conflict.csv, row 3, column 'amount'", "already used");
        (await Tool.RunAsync("import", both, "--ledger", ledger)).Refused("both.csv, row 4, column 'date'", "'2024-13-01' is not a date");
        Assert.Single(await EventsAsync(ledger));

        var skipped = await Tool.JsonAsync("import", both, "--skip-bad-rows", "--ledger", ledger);
        Assert.Equal((1, 0, 2), Counts(skipped));
        Assert.Equal([3, 4], skipped["rejections"]!.AsArray().Select(row => (int)row!["row"]!));
        Assert.Collection(
            File.ReadAllLines(both + ".bad-rows.csv")[1..],
            line => Assert.StartsWith("1,A,paid,2024-01-01,6,3,amount,", line, StringComparison.Ordinal),
            line => Assert.StartsWith("3,A,paid,2024-13-01,8,4,date,", line, StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_dry_run_makes_no_ledger_shows_the_totals_to_the_cent_and_saves_its_map()
    {
        var extract = scratch.Write(
            "x.csv", "Claim,DOL,Notified,Date,Type,Amount\nA,2024-01-01,2024-01-02,2024-02-01,pay,1234567.89\nA,,,2024-02-02,X9,1\n");
        var run = await Tool.RunAsync(
            "import", extract, "--dry-run", "--save-map", scratch.PathOf("map.json"), "--ledger", scratch.PathOf("ledger"));
        run.Refused("row 3, column 'Type'", "'X9'");
        Assert.Contains("1,234,567.89", run.Output[..run.Output.IndexOf("Columns of", StringComparison.Ordinal)], StringComparison.Ordinal);
        Assert.False(Directory.Exists(scratch.PathOf("ledger")));

        var map = scratch.Write("map.json", File.ReadAllText(scratch.PathOf("map.json")).Replace("\"?\"", "\"recovery\""));
        Assert.Equal(1_234_566.89m, (decimal)(await Tool.JsonAsync("triangle", "--events", extract, "--map", map))["values"]![0]![0]!);
    }

    [Theory]
    [InlineData("no-folder/result.json", "its folder does not exist")]
    [InlineData("claims.csv", "would be overwritten")]
    public async Task An_output_that_will_not_do_is_refused_before_a_ledger_is_made(string output, string cause)
    {
        var file = scratch.Write("claims.csv", "claimId,type,date\nA,reported,2024-01-01\n");

        (await Tool.RunAsync("import", file, "--ledger", scratch.PathOf("ledger"), "--output", scratch.PathOf(output))).Refused(cause);

        Assert.Equal([file], Directory.GetFileSystemEntries(scratch.Root));
    }

    private static (int Accepted, int Duplicates, int Position) Counts(JsonNode report) =>
        ((int)report["accepted"]!, (int)report["duplicates"]!, (int)report["position"]!);

    private static async Task<List<ClaimEvent>> EventsAsync(string address)
    {
        await using var ledger = await PostgresServer.OpenAsync(address);
        var cancellation = TestContext.Current.CancellationToken;
        return await ledger.Events.AllAsync(null, cancellation).Select(recorded => recorded.Event)
            .OrderBy(e => e.EventId, StringComparer.Ordinal).ToListAsync(cancellation);
    }
}
