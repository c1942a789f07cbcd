using System.Collections.Concurrent;
using System.Globalization;
using System.Text.Json.Nodes;
using ClaimsLedger.Testing;

namespace ClaimsLedger.Cli.Tests;

/// <summary>The run-off and the back-test on public data, against figures that were made apart from the product.</summary>
public class ClosingReferenceTests
{
    private static readonly ConcurrentDictionary<string, Task<JsonNode>> UsualRunoffs = [];

    [Theory]
    [InlineData("small-3")]
    [InlineData("large-3")]
    public async Task The_model_removes_three_quarters_of_the_case_estimates_run_off(string portfolio)
    {
        var months = (await UsualRunoffAsync(portfolio))["months"]!.AsArray();

        var (onCase, onModel) = (months.Sum(month => (double)month!["caseRunoff"]!), months.Sum(month => (double)month!["modelRunoff"]!));
        Assert.Equal(36, months.Count);
        Assert.InRange(Math.Abs(onModel), 0, onCase / 4);
    }

    [Fact]
    public async Task Phasing_in_the_newest_months_halves_the_spread_of_refitting()
    {
        static double Spread(JsonNode runoff) => (double)runoff["summary"]!["refitting"]!["spread"]!;

        var (steadied, atOnce) = (await UsualRunoffAsync("small-3"), await RunoffAsync("small-3", "--phase-in", "1"));

        Assert.InRange(Spread(steadied) / Spread(atOnce), 0, 0.5);
    }

    [Fact]
    public async Task A_whole_run_off_is_the_portfolios_true_reserve()
    {
        var truth = JsonNode.Parse(File.ReadAllText(Checkout.ReferenceData("portfolios/truth.json")))!["small-3"]!;

        var result = await Tool.JsonAsync(
            "backtest", "--events", Portfolio("small-3"), "--as-of", "2019-12-31", "--until", "2099-12-31", "--methods",
            "multi-state,chain-ladder");

        var ladder = result["methods"]!.AsArray().Single(method => (string?)method!["method"] == "chain-ladder")!;
        Assert.Equal((double)truth["paidChainLadderReserve"]!, (double)ladder["forecast"]!, 0.01);
        Assert.Equal(
            (decimal)truth["trueReserve"]!, (decimal)ladder["actual"]! + (decimal)result["valuations"]![0]!["paidInUntestedCells"]!);
        Assert.Single(result["methods"]!.AsArray().Select(method => (decimal)method!["actual"]!).Distinct());
    }

    [Fact]
    public async Task The_australian_claims_are_tested_within_three_years_of_development()
    {
        using var scratch = new ScratchFolder();
        var lines = File.ReadAllLines(Checkout.ReferenceData("extracts/ausautoBI8999.csv"));
        var claims = lines.Skip(1).Where(line => string.CompareOrdinal(line, "1993-07") >= 0).ToList();

        // Paid by accident year and development year, both from July, straight from the file's rows.
        static int Year(string date) => DateOnly.ParseExact(date, "O", CultureInfo.InvariantCulture).AddMonths(-6).Year - 1993;
        var cells = claims.Select(line => line.Split(','))
            .ToLookup(row => (Year(row[0]), Year(row[2]) - Year(row[0])), row => double.Parse(row[^1], CultureInfo.InvariantCulture));
        double Paid(int origin, int age) => Enumerable.Range(0, age + 1).Sum(year => cells[(origin, year)].Sum());
        var (first, second) = ((Paid(0, 1) + Paid(1, 1)) / (Paid(0, 0) + Paid(1, 0)), Paid(0, 2) / Paid(0, 1));

        var result = await Tool.JsonAsync(
            "backtest", "--events", scratch.Write("claims.csv", string.Join('\n', [lines[0], .. claims])), "--column", "paid=AggClaim",
            "--as-of", "1996-06-30", "--method", "chain-ladder");

        var ladder = result["methods"]![0]!;
        Assert.Equal(Paid(1, 1) * (second - 1) + Paid(2, 0) * (first * second - 1), (double)ladder["forecast"]!, 0.01);
        Assert.Equal(Paid(1, 2) - Paid(1, 1) + Paid(2, 2) - Paid(2, 0), (double)ladder["actual"]!, 0.01);
    }

    [Fact]
    public async Task Full_squares_come_from_a_triangle_file()
    {
        var file = Checkout.ReferenceData("schedule-p/comauto_pos.csv");
        var header = File.ReadLines(file).First().Split(',').Select(name => name.Trim('"')).ToList();
        int Field(string[] row, string name) => int.Parse(row[header.IndexOf(name)], CultureInfo.InvariantCulture);
        var company =
            File.ReadLines(file).Where(line => line.StartsWith("353,", StringComparison.Ordinal)).Select(line => line.Split(',')).ToList();
        int PaidAt(string column, int value) => company.Where(row => Field(row, column) == value).Sum(row => Field(row, "CumPaidLoss_C"));

        var result = await Tool.JsonAsync(
            "backtest", "--triangle", file, "--column", "origin=AccidentYear", "--column", "development=DevelopmentLag",
            "--column", "paid=CumPaidLoss_C", "--column", "segment=GRCODE", "--as-of", "1997-12-31", "--method", "mack", "--by", "segment");

        var mack = result["segments"]!.AsArray().Single(segment => (string?)segment!["segment"] == "353")!["methods"]![0]!;
        Assert.Equal(PaidAt("DevelopmentLag", 10) - PaidAt("DevelopmentYear", 1997), (int)mack["actual"]!);
        Assert.InRange((double)mack["percentile"]!, 0.5, 1);
    }

    private static string Portfolio(string name) => Checkout.ReferenceData($"portfolios/{name}.csv.gz");

    private static Task<JsonNode> UsualRunoffAsync(string portfolio) => UsualRunoffs.GetOrAdd(portfolio, name => RunoffAsync(name));

    private static Task<JsonNode> RunoffAsync(string portfolio, params string[] flags) =>
        Tool.JsonAsync(["runoff", "--events", Portfolio(portfolio), "--from", "2017-01", "--to", "2019-12", .. flags]);
}
