using System.Diagnostics;
using ClaimsLedger.Reserving;
using ClaimsLedger.Testing;

namespace ClaimsLedger.Cli.Tests;

public sealed class HelpTests
{
    [Theory]
    [InlineData("reserve", "--method")]
    [InlineData("triangle", "--measure")]
    [InlineData("close", "--roll-from")]
    [InlineData("backtest", "--methods")]
    [InlineData("report", "--since")]
    public async Task Help_has_the_common_options_within_sixty_lines_and_leads_to_the_rest(string command, string common)
    {
        var help = await OutputAsync(command, "--help");

        Assert.InRange(help.TrimEnd().Split('\n').Length, 20, 60);
        Assert.Contains(common, FlagsIn(help));
        Assert.DoesNotContain("--tail-periods", FlagsIn(help));
        Assert.Contains($"claimsledger {command} --help-all", help, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Help_all_has_each_option_that_can_be_completed_once()
    {
        var completed = await InProcess.CompleteAsync("close", "--");

        var listed = FlagsIn(await OutputAsync("close", "--help-all"));

        Assert.InRange(listed.Count, 100, 200);
        Assert.Equal(completed.Except(["--help", "--help-all"]), listed.Order(StringComparer.Ordinal));
    }

    [Fact]
    public async Task A_methods_help_has_its_own_options_and_no_others()
    {
        var help = await OutputAsync("reserve", "--method", "cape-cod", "--help");

        Assert.Contains("A triangle and premium", help, StringComparison.Ordinal);
        Assert.Superset(new HashSet<string> { "--exposure", "--decay", "--tail" }, FlagsIn(help).ToHashSet());
        Assert.Empty(FlagsIn(help).Intersect(["--kernel", "--iterations", "--ledger"]));
        (await InProcess.PrintAsync("reserve", "--method", "mak", "--help")).Refused("'mack'");
    }

    [Fact]
    public async Task Methods_lists_each_with_what_it_needs_and_when_to_use_it()
    {
        var methods = (await InProcess.JsonAsync("methods"))["methods"]!.AsArray();

        Assert.Equal(ReservingMethods.All.Select(method => method.Name), methods.Select(method => (string?)method!["name"]));
        Assert.Equal(methods.Count, methods.Select(method => (string?)method!["whenToUse"]).Distinct().Count());
        Assert.Equal("Paid and incurred triangles", (string?)methods.Single(method => (string?)method!["name"] == "munich")!["needs"]);
    }

    [Theory]
    [InlineData("re", "rebuild rejected report reserve")]
    [InlineData("reserve --method c", "cape-cod chain-ladder claim-counts clark compare")]
    [InlineData("reserve --pooled --tail-s", "--tail-sigma")]
    [InlineData("keys add --led", "--ledger")]
    [InlineData("import --date-order ", "dmy mdy ymd")]
    [InlineData("reserve --events ", "")]
    public async Task Bash_completes_commands_options_and_values(string typed, string expected)
    {
        const string Script = """
            claimsledger() { dotnet "$PROGRAM" "$@"; }
            eval "$(claimsledger completion bash)"
            COMP_WORDS=(claimsledger "$@") COMP_CWORD=$#
            _claimsledger claimsledger
            echo "${COMPREPLY[@]}"
            """;
        var start = new ProcessStartInfo("bash", ["-c", Script, "bash", .. typed.Split(' ')]);
        start.Environment["PROGRAM"] = Tool.Program;

        Assert.Equal(expected, (await Tool.RunAsync(start)).Succeeded().Output.Trim());
    }

    private static async Task<string> OutputAsync(params string[] arguments) =>
        (await InProcess.PrintAsync(arguments)).Succeeded().Output;

    private static List<string> FlagsIn(string help) =>
        [.. help.Split('\n').Where(line => line.StartsWith("  --", StringComparison.Ordinal)).Select(line => line.Trim().Split(' ')[0])];
}
