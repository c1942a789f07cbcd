using System.Text.Json.Nodes;
using ClaimsLedger.Testing;

namespace ClaimsLedger.Cli.Tests;

/// <summary>Small triangle files of kinds that are easy to misread, each with a command and its right figures.</summary>
public class TriangleCaseTests
{
    private static readonly string Folder = Path.Combine(Checkout.Root, "tests", "cases", "triangles");

    private static readonly Dictionary<string, JsonNode> Cases = JsonNode.Parse(File.ReadAllText(Path.Combine(Folder, "cases.json")))!
        .AsArray().ToDictionary(one => (string)one!["run"]!, one => one!);

    public static TheoryData<string> Commands => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Commands))]
    public async Task A_case_gives_its_figures_or_says_what_is_doubtful(string command)
    {
        var result = await RunAsync(command);

        foreach (var (path, right) in Cases[command]["want"]?.AsObject() ?? [])
        {
            var value = path.Split('.').Aggregate(result, (node, step) => node[step]!);
            if (right!.AsValue().TryGetValue(out double amount))
                Assert.Equal(amount, (double)value, tolerance: 0.011);
            else
                Assert.Equal((string?)right, (string?)value);
        }

        if ((string?)Cases[command]["say"] is { } pattern)
            Assert.Matches(pattern, string.Join('\n', result["notes"]!.AsArray().Select(note => (string?)note!["message"])));
    }

    [Fact]
    public async Task A_file_is_reserved_by_paid_and_case_unless_a_pattern_or_a_measure_is_chosen()
    {
        const string Both = "reserve --paid two-triangles-one-sheet.csv --incurred two-triangles-one-sheet.csv";

        var result = await RunAsync(Both);

        Assert.Equal(("paid-and-case", "paid-and-case"), ((string?)result["method"], (string?)result["basis"]!["method"]));
        Assert.Equal(660.93, (double)result["parameters"]!["chainLadders"]![4]!["paidChainLadder"]!, tolerance: 0.01);
        Assert.Equal(737.35, (double)result["parameters"]!["chainLadders"]![4]!["incurredChainLadder"]!, tolerance: 0.01);
        Assert.Equal("chain-ladder", (string?)(await RunAsync(Both + " --measure incurred"))["method"]);
        Assert.Equal("chain-ladder", (string?)(await RunAsync(Both + " --last-periods 2"))["method"]);
    }

    [Theory]
    [InlineData("age,toUltimate|12,2.5|24,1.25|36,1.1|48,1.05|60,1.02")]
    [InlineData("Age;Developed|12;40%|24;80%|36;90,90909091%|48;95,23809524%|60;98,03921569%")]
    [InlineData("age,factor|12,2|24,1.1363636364|36,1.0476190476|48,1.0294117647|60,1.02")]
    public async Task A_benchmark_pattern_is_read_in_any_of_its_forms(string lines)
    {
        using var folder = new ScratchFolder();

        var result = await RunAsync("reserve --paid base-paid.csv", "--pattern", folder.Write("market.txt", lines.Replace('|', '\n')));

        Assert.Equal(410 * 1.5 + 660 * 0.25 + 700 * 0.1 + 650 * 0.05, (double)result["total"]!["reserve"]!, tolerance: 1e-4);
    }

    [Fact]
    public async Task Ranges_choose_each_triangle_of_a_sheet()
    {
        var result = await RunAsync(
            "reserve --paid two-triangles-one-sheet.csv --incurred two-triangles-one-sheet.csv --method chain-ladder "
            + "--range paid=A2:C5 --range incurred=$A$9:$C$12");

        Assert.Equal((540m + 600 + 660, 640m + 720 + 790), ((decimal)result["total"]!["paid"]!, Incurred(result["total"]!)));

        static decimal Incurred(JsonNode total) => (decimal)total["paid"]! + (decimal)total["caseOutstanding"]!;
    }

    private static Task<JsonNode> RunAsync(string command, params string[] more) =>
        InProcess.JsonAsync([.. command.Split(' ').Select(InFolder), .. more]);

    private static string InFolder(string word) => word.EndsWith(".csv", StringComparison.Ordinal) ? Path.Combine(Folder, word) : word;
}
