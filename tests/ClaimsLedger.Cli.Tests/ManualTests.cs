using System.Diagnostics;
using System.Text.Json;
using System.Text.RegularExpressions;
using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using ClaimsLedger.Testing;

namespace ClaimsLedger.Cli.Tests;

/// <summary>
/// Follows the manual: each page's <c>sh</c> blocks run in order, in a new folder, as its reader would run them. A <c>text</c> block
/// that comes straight after one is what it must print, where a line of three dots stands for any lines.
/// </summary>
public partial class ManualTests
{
    private const string Simulate = "simulate --events 20000 --as-of 2024-12-31 --output";

    private const string EndOfBlock = "-- end of block --";

    // A dozen pages start by making this portfolio, which is the same each time.
    private static readonly Lazy<Task<string>> Portfolio =
        new(async () => (await Tool.RunAsync([.. Simulate.Split(' '), "-"])).Succeeded().Output);

    private static readonly string[] Pages =
    [
        "README.md",
        "CONTRIBUTING.md",
        .. Directory.GetFiles(Path.Combine(Checkout.Root, "docs"), "*.md", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(Checkout.Root, path)).Order(StringComparer.Ordinal),
    ];

    public static TheoryData<string> PagesWithCommands => [.. Pages.Where(page => CommandBlock().IsMatch(Read(page)))];

    [Theory]
    [MemberData(nameof(PagesWithCommands))]
    public async Task The_commands_run(string page)
    {
        Assert.SkipUnless(Servers.PostgresServer.IsInstalled, "PostgreSQL's server programs are not installed.");
        using var scratch = new ScratchFolder();
        var blocks = CommandBlock().Matches(Read(page));
        var commands = string.Concat(blocks.Select(block => $"\n{block.Groups["commands"].Value}echo '{EndOfBlock}'"));
        CopyFilesOf(page, scratch);
        scratch.Write(".portfolio", await Portfolio.Value);
        commands = commands.Replace($"\nclaimsledger {Simulate} claims.csv\n", "\ncp .portfolio claims.csv\n", StringComparison.Ordinal);
        var script = $$"""
            claimsledger() { dotnet "$PROGRAM" "$@"; }
            exec 2>&1
            trap 'echo "Failed: $BASH_COMMAND"' ERR
            {{commands.Replace("./claimsledger ", "claimsledger ", StringComparison.Ordinal)}}
            """;
        var start = new ProcessStartInfo("bash", ["-eu", "-o", "pipefail", "-c", script])
        {
            WorkingDirectory = scratch.Root,
            Environment =
            {
                ["PROGRAM"] = Tool.Program,
                ["CLAIMSLEDGER_LEDGER"] = scratch.PathOf("default"),
                ["XDG_DATA_HOME"] = scratch.Root,
            },
        };
        Tool.UseTestSettings(start);

        var run = await Tool.RunAsync(start);

        Assert.True(run.ExitCode == 0, run.Output);
        foreach (var (block, printed) in blocks.Zip(run.Output.Split(EndOfBlock)).Where(pair => pair.First.Groups["output"].Success))
        {
            var shown = Tidy(block.Groups["output"].Value).Select(line => line == "..." ? @"(?:.*\n)*?" : Regex.Escape(line) + @"\n");
            var actual = string.Concat(Tidy(printed).Select(line => line + "\n"));
            Assert.True(Regex.IsMatch(actual, $@"\A{string.Concat(shown)}\z"), $"{block.Groups["commands"].Value}prints\n{printed}");
        }
    }

    [Theory]
    [InlineData("Refusals", typeof(RefusalCode))]
    [InlineData("Notes", typeof(NoteCode))]
    public void The_reference_of_codes_has_each_code_once_and_no_other(string section, Type codes)
    {
        var text = Read("docs/codes.md").Split("\n## ").Single(part => part.StartsWith(section, StringComparison.Ordinal));

        var listed = CodeInFirstCell().Matches(text).Select(code => code.Groups[1].Value);

        var named = Enum.GetNames(codes).Select(JsonNamingPolicy.KebabCaseLower.ConvertName);
        Assert.Equal(named.Order(StringComparer.Ordinal), listed.Order(StringComparer.Ordinal));
    }

    [Fact]
    public void Every_link_leads_somewhere() => Assert.Empty(
        from page in Pages
        from link in LinkedFiles(page)
        where !Path.Exists(link)
        select $"{page}: {link}");

    [Fact]
    public void Every_page_is_linked_from_the_readme() =>
        Assert.Empty(Pages.Skip(1).Select(page => Path.Combine(Checkout.Root, page)).Except(LinkedFiles("README.md")));

    [Fact]
    public async Task The_reference_has_every_command()
    {
        var help = (await Tool.RunAsync("--help")).Succeeded().Output;
        var commands = HelpLine().Matches(
            help[help.IndexOf("Commands:", StringComparison.Ordinal)..help.IndexOf("Examples:", StringComparison.Ordinal)]);

        Assert.NotEmpty(commands);
        Assert.All(commands, command => Assert.Contains($"`{command.Groups[1].Value}", Read("docs/commands.md"), StringComparison.Ordinal));
    }

    [Fact]
    public async Task No_assumption_loses_its_flag_to_another_option()
    {
        var help = (await Tool.RunAsync("reserve", "--help-all")).Succeeded().Output;

        // On the command line, these come from files.
        string[] ofFiles = ["--exposure", "--pattern"];
        Assert.All(
            ReserveAnalysis.Instance.Assumptions.ExceptBy(ofFiles, assumption => assumption.Flag),
            assumption => Assert.Matches($"  {assumption.Flag} .*{Regex.Escape(assumption.Description)}", help));
    }

    /// <summary>A page's own files are in a folder of its name, beside it.</summary>
    private static void CopyFilesOf(string page, ScratchFolder scratch)
    {
        var folder = Path.Combine(Checkout.Root, Path.ChangeExtension(page, null));
        foreach (var file in Directory.Exists(folder) ? Directory.GetFiles(folder) : [])
            File.Copy(file, scratch.PathOf(Path.GetFileName(file)));
    }

    private static IEnumerable<string> Tidy(string output) => output.Split('\n').Select(line => line.Trim()).Where(line => line.Length > 0);

    private static string Read(string page) => File.ReadAllText(Path.Combine(Checkout.Root, page));

    private static IEnumerable<string> LinkedFiles(string page) => Link().Matches(Read(page))
        .Select(link => Path.GetFullPath(Path.Combine(Checkout.Root, Path.GetDirectoryName(page)!, link.Groups[1].Value)));

    [GeneratedRegex(@"^```sh\n(?<commands>.*?)^```(?:\n\n```text\n(?<output>.*?)^```)?", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex CommandBlock();

    [GeneratedRegex(@"(?<=^\| [^|\n]*)`([a-z-]+)`", RegexOptions.Multiline)]
    private static partial Regex CodeInFirstCell();

    [GeneratedRegex(@"\]\(([\w./-]+)(#[^)]*)?\)")]
    private static partial Regex Link();

    [GeneratedRegex(@"^  ([a-z]+)", RegexOptions.Multiline)]
    private static partial Regex HelpLine();
}
