using System.Text.Json.Nodes;
using ClaimsLedger.Servers;
using ClaimsLedger.Testing;

namespace ClaimsLedger.Cli.Tests;

/// <summary>Options that could be taken for something else, and must not be.</summary>
public sealed class MisreadOptionTests(PostgresServer postgres, OptionsBook book) : IClassFixture<OptionsBook>
{
    [Theory]
    [InlineData("""triangle --net --treaties [{"segment":"motor","retention":1}]""", "'motor'", "'motor-damage'")]
    [InlineData("triangle --segment Property", "'Property'", "'property'")]
    [InlineData("triangle --where incurred<=100000", "'incurred<'", "attribute")]
    [InlineData("triangle --where regoin=west", "'regoin'", "'region'")]
    [InlineData("triangle --where region=wets", "'wets'", "'west'")]
    [InlineData("triangle --origin-basis underwriting --inception-attribute writen", "'writen'", "'written'")]
    public async Task A_name_that_the_source_lacks_is_refused_with_the_nearest(string command, string given, string nearest)
    {
        var fromFile = await InProcess.RunAsync([.. command.Split(' '), "--events", book.Events]);
        var fromLedger = await InProcess.RunAsync([.. command.Split(' '), "--ledger", await book.LedgerAsync(postgres)]);

        fromFile.Refused(given, nearest);
        fromLedger.Refused(given, nearest);
    }

    [Theory]
    [InlineData("reserve", """{"method": "chain-ladder", "factors": [{"segment": "proprety", "age": 12, "factor": 2}]}""")]
    [InlineData("runoff", """{"method": "mack", "exclude": [{"segment": "proprety", "origin": "2021", "age": 12}]}""")]
    public async Task A_judgement_for_a_misspelt_segment_is_refused(string command, string basis)
    {
        var path = book.PathOf("basis.json");
        await File.WriteAllTextAsync(path, basis, TestContext.Current.CancellationToken);

        (await InProcess.RunAsync(command, "--events", book.Events, "--basis", path)).Refused("'proprety'", "'property'");
    }

    [Fact]
    public async Task The_reason_of_an_exclusion_may_have_commas()
    {
        var reserve = await InProcess.JsonAsync(
            "reserve", "--events", book.Events, "--method", "chain-ladder", "--exclude", "2021@12:One fire, 2 floods, hail,2022@12:Late");

        var reasons = reserve["basis"]!["exclude"]!.AsArray().Select(exclusion => (string?)exclusion!["reason"]);
        Assert.Equal(["One fire, 2 floods, hail", "Late"], reasons);
    }

    [Fact]
    public async Task A_back_test_of_net_figures_is_scored_on_net_payments()
    {
        string[] command = ["backtest", "--events", book.Events, "--as-of", "2023-12-31", "--methods", "chain-ladder"];

        var gross = (await InProcess.JsonAsync(command))["methods"]![0]!;
        var net = (await InProcess.JsonAsync([.. command, "--net", "--quota-share", "0.75"]))["methods"]![0]!;

        // Each claim's share is rounded to the ledger's last decimal place.
        Assert.Equal((double)gross["actual"]! / 4, (double)net["actual"]!, tolerance: 1);
        Assert.Equal((double)gross["forecast"]! / 4, (double)net["forecast"]!, tolerance: 1);
    }

    [Fact]
    public async Task A_bridge_across_a_year_end_values_the_new_year_on_its_own_premium()
    {
        var ledger = await book.NewLedgerAsync(postgres);
        var lastYears = book.PathOf("premium-2023.csv");
        File.WriteAllLines(
            lastYears, File.ReadLines(book.PathOf("premium.csv")).Where(line => !line.Contains("2024", StringComparison.Ordinal)));
        var opening = await CloseAsync("2023-11", lastYears);
        var closing = await CloseAsync("2024-03", book.PathOf("premium.csv"));

        var bridge = await InProcess.JsonAsync("bridge", "2023-11", "2024-03", "--ledger", ledger);

        Assert.Equal((double)opening["total"]!["reserve"]!, (double)bridge["opening"]!, tolerance: 0.01);
        Assert.Equal((double)closing["total"]!["reserve"]!, (double)bridge["closing"]!, tolerance: 0.01);
        Assert.Equal(0, (decimal)bridge["steps"]!.AsArray().Single(step => (string?)step!["name"] == "change-of-basis")!["amount"]!);

        Task<JsonNode> CloseAsync(string month, string premium) =>
            InProcess.JsonAsync("close", month, "--ledger", ledger, "--method", "bornhuetter-ferguson", "--exposure", premium);
    }

    [Theory]
    [InlineData("bridge --paid x.csv", "'--paid' is not an option of 'bridge'")]
    [InlineData("closes --al", "'--al' is not an option of 'closes'")]
    [InlineData("claim --as-off", "The nearest is --as-of")]
    public async Task A_mistyped_flag_is_not_taken_for_a_name(string command, string words) =>
        (await InProcess.RunAsync([.. command.Split(' '), "--ledger", book.PathOf("none")])).Refused(words);

    [Theory]
    [InlineData("reserve")]
    [InlineData("claim C-1")]
    [InlineData("closes")]
    [InlineData("bridge 2023-12")]
    [InlineData("verify")]
    public async Task A_command_that_only_reads_creates_no_ledger(string command)
    {
        var (folder, database) = (book.PathOf("none"), await postgres.NewDatabaseAsync());

        (await InProcess.RunAsync([.. command.Split(' '), "--ledger", folder])).Refused("no ledger");
        (await InProcess.RunAsync([.. command.Split(' '), "--ledger", database])).Refused("no ledger");

        Assert.False(Path.Exists(folder));
        Assert.Equal(0L, await PostgresServer.ExecuteAsync(database, "select count(*) from pg_namespace where nspname = 'claimsledger'"));
    }

    [Fact]
    public async Task Real_loss_runs_get_a_reserve_gross_and_net_and_by_report_year()
    {
        var path = Checkout.ReferenceData("extracts/lossrx-2011-2015.csv.gz");
        var map = book.PathOf("lossrx.json");
        const string Map = """
            {"columns": {"claimId": "occurrence_number", "reported": "rept_date"}, "codes": {"status": {"R": "open", "I": "settled"}}}
            """;
        await File.WriteAllTextAsync(map, Map, TestContext.Current.CancellationToken);
        string[] command = ["reserve", "--events", path, "--map", map, "--skip-bad-rows"];

        var gross = (await InProcess.JsonAsync(command))["total"]!;
        var net = (await InProcess.JsonAsync([.. command, "--net", "--retention", "250000"]))["total"]!;
        var byReport = (await InProcess.JsonAsync([.. command, "--origin-basis", "report"]))["total"]!;

        // Summed from the file's rows of 31 December 2015, whole and capped.
        Assert.Equal((20_065_106.18m, 25_537_887.57m), Booked(gross));
        Assert.Equal((18_616_483.89m, 23_229_565.04m), Booked(net));
        Assert.Equal(Booked(gross), Booked(byReport));
        Assert.InRange((double)net["reserve"]!, 1, (double)gross["reserve"]!);
        Assert.InRange((double)byReport["reserve"]!, 1, (double)gross["reserve"]!);
        Assert.Null(byReport["ibnr"]);

        static (decimal Paid, decimal Incurred) Booked(JsonNode total) =>
            (decimal.Round((decimal)total["paid"]!, 2), decimal.Round((decimal)total["paid"]! + (decimal)total["caseOutstanding"]!, 2));
    }
}
