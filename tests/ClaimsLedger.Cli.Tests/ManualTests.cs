using System.Diagnostics;
using System.Text.RegularExpressions;
using ClaimsLedger.Reserving;
using ClaimsLedger.Testing;

namespace ClaimsLedger.Cli.Tests;

/// <summary>Follows the manual: each page's <c>sh</c> blocks run in order, in an empty folder, as its reader would run them.</summary>
public partial class ManualTests
{
    private const string Simulate = "simulate --events 20000 --as-of 2024-12-31 --output";

    // A dozen pages start by making this portfolio, which is the same each time.
    private static readonly Lazy<Task<string>> Portfolio =
        new(async () => (await Tool.RunAsync([.. Simulate.Split(' '), "-"])).Succeeded().Output);

    private static readonly string[] Pages =
    [
        "README.md",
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
        var commands = string.Concat(CommandBlock().Matches(Read(page)).Select(block => "\n" + block.Groups[1].Value));
        scratch.Write(".portfolio", await Portfolio.Value);
        commands = commands.Replace($"\nclaimsledger {Simulate} claims.csv\n", "\ncp .portfolio claims.csv\n", StringComparison.Ordinal);
        var script = $$"""
            claimsledger() { dotnet "$PROGRAM" "$@"; }
            trap 'echo "Failed: $BASH_COMMAND" >&2' ERR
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

        (await Tool.RunAsync(start)).Succeeded();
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
        var help = (await Tool.RunAsync("reserve", "--help")).Succeeded().Output;

        // On the command line, these come from files.
        string[] ofFiles = ["--exposure", "--pattern"];
        Assert.All(
            ReserveAnalysis.Instance.Assumptions.ExceptBy(ofFiles, assumption => assumption.Flag),
            assumption => Assert.Matches($"  {assumption.Flag} .*{Regex.Escape(assumption.Description)}", help));
    }

    private static string Read(string page) => File.ReadAllText(Path.Combine(Checkout.Root, page));

    private static IEnumerable<string> LinkedFiles(string page) => Link().Matches(Read(page))
        .Select(link => Path.GetFullPath(Path.Combine(Checkout.Root, Path.GetDirectoryName(page)!, link.Groups[1].Value)));

    [GeneratedRegex(@"^```sh\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex CommandBlock();

    [GeneratedRegex(@"\]\(([\w./-]+)(#[^)]*)?\)")]
    private static partial Regex Link();

    [GeneratedRegex(@"^  ([a-z]+)", RegexOptions.Multiline)]
    private static partial Regex HelpLine();
}
