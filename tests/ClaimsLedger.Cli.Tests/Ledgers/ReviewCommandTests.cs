using System.Text.Json.Nodes;
using ClaimsLedger.Servers;
using ClaimsLedger.Testing;

namespace ClaimsLedger.Cli.Tests;

public sealed class ReviewCommandTests(PostgresServer postgres, OptionsBook book) : IClassFixture<OptionsBook>
{
    private static readonly string[] Judged =
        ["--method", "chain-ladder", "--factors", """[{"segment": "property", "age": 10, "factor": 4}]""", "--exclude", "2021@22"];

    private string ledger = "";

    [Fact]
    public async Task A_close_reproduces_after_its_premium_is_restated_and_the_bridge_names_the_restatement()
    {
        ledger = await book.NewLedgerAsync(postgres);
        await RunAsync("premium", "import", book.PathOf("premium.csv"));
        var closed = await RunAsync("close", "2024-09", "--method", "bornhuetter-ferguson", "--loss-ratio", "0.7");

        Assert.Equal(12, (int)(await RunAsync("premium", "import", book.PathOf("premium.csv")))["unchanged"]!);
        await RunAsync("premium", "import", Write("segment;period;premium\nproperty;2024-H2;300.000,50"), "--reason", "Audit");
        var again = await RunAsync("reserve", "--known-at", "2024-09");

        Assert.Equal(closed["total"]!.ToJsonString(), again["total"]!.ToJsonString());
        Assert.Equal(800_000m, (decimal)again["origins"]![4]!["premium"]!);
        Assert.Equal(900_000.5m, (decimal)(await RunAsync("reserve"))["origins"]![4]!["premium"]!);
        var restated = await RunAsync("reserve", "--as-of", "2024-09-30", "--method", "bornhuetter-ferguson", "--loss-ratio", "0.7");
        Assert.Equal(ReserveOf(restated) - ReserveOf(closed), Step(await RunAsync("bridge", "2024-09"), "restated-premium"), 0.011);
        Assert.Equal("Audit", (string?)(await RunAsync("changes"))["changes"]![0]!["reason"]);
    }

    [Fact]
    public async Task A_position_gives_the_same_figures_whatever_premium_is_imported_at_it()
    {
        ledger = await book.NewLedgerAsync(postgres);
        var bare = await RunAsync("reserve");
        await RunAsync("premium", "import", book.PathOf("premium.csv"));
        var first = await RunAsync("reserve");
        await RunAsync("premium", "import", Write("segment,period,premium\nproperty,2024,1"));

        var atPosition = await RunAsync("reserve", "--known-at", $"{bare["position"]}");
        var atVersion = await RunAsync("reserve", "--known-at", $"{first["position"]}p{first["premiumVersion"]}");

        Assert.Equal(bare["total"]!.ToJsonString(), atPosition["total"]!.ToJsonString());
        Assert.Contains($"{bare["position"]}p2 has it", atPosition["notes"]!.ToJsonString());
        Assert.Equal(first.ToJsonString(), atVersion.ToJsonString());
        (await TryAsync("reserve", "--known-at", "1p3")).Refused("version 3 of the premium");
    }

    [Fact]
    public async Task What_is_given_with_a_roll_forward_loses_no_judgement_in_silence()
    {
        ledger = await book.NewLedgerAsync(postgres);
        await RunAsync(["close", "2024-10", .. Judged]);
        string[] roll = ["close", "2024-11", "--roll-from", "2024-10", "--reason", "Again"];

        var byMack = await RunAsync([.. roll, "--method", "mack"]);
        var replaced = await RunAsync([.. roll, "--exclude", "2022@11"]);

        Assert.Equal((11, null), ((int)byMack["basis"]!["factors"]![0]!["age"]!, byMack["warnings"]));
        Assert.Contains("exclude: origin 2021", (string?)replaced["warnings"]![0]!["message"]);

        const string Override = """
            [{"weights": {"chain-ladder": 1}}, {"segment": "property", "origins": ["2021"], "ultimate": 900000, "reason": "Advice"}]
            """;
        await RunAsync("basis", "set", "--method", "selected", "--selections", Override);
        foreach (var command in (string[][])[["close", "2024-12"], ["basis", "set"], ["reserve"]])
            (await TryAsync([.. command, "--basis", "live", "--retention", "5000", "--net"])).Refused("by hand in another view");
    }

    [Theory]
    [InlineData("segment,period,premium\nproprety,2024,5", "The nearest is 'property'")]
    [InlineData("period,premium\n2024,5", "no column holds the segment")]
    [InlineData("segment,period,premium\nproperty,2024,5\nproperty,2024-Q1,1", "overlap")]
    [InlineData("segment,period,premium\nproperty,2024,5\nproperty,2024,6", "row 3")]
    [InlineData("segment,period,premium\nproperty,2024,-5", "zero or more")]
    [InlineData("segment,period,premium\nproperty,2024-03-31,5", "how long its period is")]
    public async Task Bad_premium_is_refused_by_name(string content, string words)
    {
        ledger = await book.LedgerAsync(postgres);

        (await TryAsync("premium", "import", Write(content))).Refused(words);

        Assert.Empty((await RunAsync("premium"))["premium"]!.AsArray());
    }

    [Fact]
    public async Task Judgements_are_carried_to_the_next_month_or_stop_its_close()
    {
        ledger = await book.NewLedgerAsync(postgres);
        var october = await RunAsync(["close", "2024-10", .. Judged]);

        (await TryAsync(["close", "2024-11", .. Judged])).Refused("the exclusion 2021@22, the factor 10=4 ('property')");
        var november = await RunAsync("close", "2024-11", "--roll-from", "2024-10");
        var dropped = await RunAsync(["close", "2024-11", "--drop-lapsed", "--reason", "Without them", .. Judged]);

        Assert.Equal([11], november["basis"]!["factors"]!.AsArray().Select(factor => (int)factor!["age"]!));
        var (rolled, lapsed) = (await RunAsync("bridge", "2024-10", "2024-11"), await RunAsync("bridge", "2024-10", "2024-11.r1"));
        Assert.Equal((0, 0), (Step(rolled, "change-of-basis"), rolled["basisChanges"]!.AsArray().Count));
        Assert.Equal(ReserveOf(dropped) - ReserveOf(november), Step(lapsed, "change-of-basis"), 0.011);
        Assert.InRange(Step(lapsed, "change-of-basis"), double.MinValue, -10_000);

        double Sum(string figure) => rolled["origins"]!.AsArray().Sum(origin => (double)origin![figure]!);
        double Booked(JsonNode close, params string[] figures) => figures.Sum(figure => (double)close["total"]![figure]!);
        Assert.Equal(Booked(october, "ultimate"), Sum("priorUltimate"), 1e-6);
        Assert.Equal(Booked(november, "paid") - Booked(october, "paid"), Sum("actualPaid"), 1e-6);
        Assert.Equal(Booked(november, "paid", "caseOutstanding") - Booked(october, "paid", "caseOutstanding"), Sum("actualIncurred"), 1e-6);
        Assert.Equal(-Step(rolled, "expected-payments"), Sum("expectedPaid"), 0.011);
    }

    [Fact]
    public async Task A_close_warns_of_another_live_figure_and_of_a_month_that_is_not_loaded()
    {
        ledger = await book.NewLedgerAsync(postgres);
        await RunAsync("basis", "set", "--method", "chain-ladder", "--tail", "1.2");

        var (byDefault, onLive) = (await TryAsync("close", "2024-12"), await RunAsync("close", "2025-01", "--basis", "live"));

        Assert.Contains("but the live basis gives", byDefault.Succeeded().Error);
        Assert.Equal("multi-state", (string?)JsonNode.Parse(byDefault.Output)!["method"]);
        Assert.Equal("chain-ladder", (string?)onLive["method"]);
        Assert.Equal(["incomplete-month"], onLive["warnings"]!.AsArray().Select(warning => (string?)warning!["code"]).Distinct());
    }

    [Fact]
    public async Task A_second_person_approves_once_and_for_good()
    {
        ledger = await book.NewLedgerAsync(postgres);
        await RunAsync("close", "2024-12", "--closed-by", "Ann");

        (await TryAsync("approve", "2024-12", "--approved-by", "ann")).Refused("a second person");
        await RunAsync("approve", "2024-12", "--approved-by", "Bob");
        (await TryAsync("approve", "2024-12", "--approved-by", "Cy")).Refused("approved by 'Bob'");

        Assert.Equal([null, "Bob"], (await RunAsync("closes"))["closes"]!.AsArray().Select(close => (string?)close!["approvedBy"]));
    }

    private static double ReserveOf(JsonNode result) => (double)result["total"]!["reserve"]!;

    private static double Step(JsonNode bridge, string name) =>
        (double)bridge["steps"]!.AsArray().Single(step => (string?)step!["name"] == name)!["amount"]!;

    private string Write(string content)
    {
        File.WriteAllText(book.PathOf("more-premium.csv"), content);
        return book.PathOf("more-premium.csv");
    }

    private Task<ToolRun> TryAsync(params string[] command) => InProcess.RunAsync([.. command, "--ledger", ledger]);

    private Task<JsonNode> RunAsync(params string[] command) => InProcess.JsonAsync([.. command, "--ledger", ledger]);
}
