using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using ClaimsLedger.Testing;

namespace ClaimsLedger.Cli.Tests;

/// <summary>Small claim files of the kinds that mislead, each with its right values.</summary>
public sealed partial class ClaimCaseTests : IDisposable
{
    private static readonly string Folder = Path.Combine(Checkout.Root, "tests", "cases", "claims");
    private static readonly JsonArray Cases = JsonNode.Parse(File.ReadAllText(Path.Combine(Folder, "cases.json")))!.AsArray();

    private readonly ScratchFolder scratch = new();

    public static TheoryData<string> Commands => [.. Cases.Select(one => (string)one!["run"]!)];

    public void Dispose() => scratch.Dispose();

    [Theory]
    [MemberData(nameof(Commands))]
    public async Task A_case_gives_its_values_at_once_or_by_the_advice_of_its_refusal(string command)
    {
        var expected = Cases.Single(one => (string?)one!["run"] == command)!;
        var run = await RunAsync(command);
        if (expected["orRefuse"] is { } words)
        {
            run.Refused((string)words!);
            run = await RunAsync($"{command} {FirstAdvice().Match(run.Error).Value}");
        }

        var result = JsonNode.Parse(run.Succeeded().Output);
        foreach (var (path, value) in expected["want"]!.AsObject())
        {
            var found = path.Split('.').Aggregate(result, (node, step) => int.TryParse(step, out var place) ? node![place] : node![step]);
            if (value!.AsValue().TryGetValue<double>(out var number))
                Assert.Equal(number, (double)found!, tolerance: 0.011);
            else
                Assert.Equal((string?)value, (string?)found);
        }
    }

    [Fact]
    public async Task Real_loss_runs_load_at_the_second_try_by_the_advice_of_the_first()
    {
        var command = $"import {Checkout.ReferenceData("extracts/lossrx-2011-2015.csv.gz")} --dry-run";

        (await RunAsync(command)).Refused("'I' (", "'R' (", "--code status.I=MEANING --code status.R=MEANING");
        var totals =
            JsonNode.Parse((await RunAsync($"{command} --code status.I=settled --code status.R=open")).Succeeded().Output)!["totals"]![0]!;

        Assert.Equal((3_113, 20_065_106.18m), ((int)totals["claims"]!, decimal.Round((decimal)totals["paid"]!, 2)));
    }

    [Fact]
    public async Task Files_may_be_given_by_a_pattern_and_an_option_may_be_for_one_of_them()
    {
        scratch.Write("a-claims.csv", "Claim No,Loss Date,Report Date,Status\nJ1,2022-02-01,2022-02-10,Open\n");
        scratch.Write("a-payments.csv", "Claim No,Txn Date,Net,Tax\nJ1,2022-03-01,100.50,20.10\n");
        var (pattern, ofPayments) = (scratch.PathOf("a-*.csv"), "a-payments.csv:paid=Net + Tax");

        var triangle = await InProcess.JsonAsync("triangle", "--events", pattern, "--column", ofPayments, "--extract-date", "2022-12-31");

        Assert.Equal(120.60m, (decimal)triangle["values"]![0]![0]!);
        (await InProcess.RunAsync("triangle", "--events", pattern, "--column", "payments.csv:paid=Net"))
            .Refused("'payments.csv'", "a-payments.csv");
    }

    [GeneratedRegex("'([^']*)'|([^ ]+)")]
    private static partial Regex Word();

    [GeneratedRegex("--[a-z]+ ('[^']*'|[^ ]+)")]
    private static partial Regex FirstAdvice();

    private Task<ToolRun> RunAsync(string command)
    {
        var words = Word().Matches(command).Select(word => word.Groups[1].Value + word.Groups[2].Value)
            .Select(word => File.Exists(Path.Combine(Folder, word)) ? Path.Combine(Folder, word) : word);
        return InProcess.RunAsync(
            command.StartsWith("import", StringComparison.Ordinal) ? [.. words, "--ledger", scratch.PathOf("none")] : words);
    }
}
