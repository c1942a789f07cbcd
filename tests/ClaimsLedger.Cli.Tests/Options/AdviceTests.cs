using System.Text.RegularExpressions;
using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using ClaimsLedger.Servers;
using ClaimsLedger.Testing;
using static System.FormattableString;

namespace ClaimsLedger.Cli.Tests;

/// <summary>A refusal's advice works when it is followed.</summary>
public sealed partial class AdviceTests(PostgresServer postgres)
{
    private static readonly Lazy<string> Claims = new(Simulate);

    public static TheoryData<string> Refusals => [.. AdviceCase.All.Where(each => each.Refused is not null).Select(each => each.Says)];

    [Theory]
    [MemberData(nameof(Refusals))]
    public async Task The_advice_works(string says)
    {
        var advice = AdviceCase.All.Single(each => each.Says == says);
        Assert.NotEmpty(advice.Followed);

        foreach (var followed in advice.Followed)
        {
            using var scratch = new ScratchFolder();
            var names = advice.Files.ToDictionary(file => file.Key, file => scratch.Write(file.Key, file.Value));
            names["claims.csv"] = scratch.Write("claims.csv", Claims.Value);
            if (advice.Refused!.Contains("LEDGER", StringComparison.Ordinal))
                names["LEDGER"] = await postgres.NewDatabaseAsync();
            foreach (var command in advice.First)
                (await RunAsync(command, names)).Succeeded();

            (await RunAsync(advice.Refused, names)).Refused(OptionNames.AsFlags(says));

            (await RunAsync(followed, names)).Succeeded();
        }
    }

    [Fact]
    public void Every_refusal_in_the_source_that_advises_an_option_has_a_case()
    {
        var advising = RefusalsInSource().Where(text => Advises().IsMatch(text)).ToList();

        Assert.InRange(advising.Count, 80, int.MaxValue);
        var untried = advising.Where(text => !AdviceCase.All.Any(each => text.Contains(each.Says, StringComparison.Ordinal)));
        Assert.True(!untried.Any(), string.Join('\n', untried));
    }

    [Fact]
    public async Task Every_option_that_a_message_names_is_one_that_a_command_has()
    {
        var flags = new HashSet<string>();
        foreach (var command in await CompletionsAsync())
        {
            foreach (var inner in (await CompletionsAsync(command)).Prepend(null))
                flags.UnionWith(await InProcess.CompleteAsync([command, .. inner is null ? Array.Empty<string>() : [inner], "--"]));
        }

        var messages = SourceFiles().Where(path => !path.Contains("Cluster", StringComparison.Ordinal)).Select(File.ReadAllText)
            .SelectMany(source => Literal().Matches(source)).Select(literal => literal.Value).ToList();
        var named = messages.SelectMany(text => Flag().Matches(text)).Select(flag => flag.Value)
            .Concat(messages.SelectMany(text => Mark().Matches(text)).Select(mark => OptionNames.FlagOf(mark.Groups[1].Value)));
        Assert.Empty(named.Except(flags));

        static Task<string[]> CompletionsAsync(params string[] before) => InProcess.CompleteAsync([.. before, ""]);
    }

    private static Task<ToolRun> RunAsync(string command, Dictionary<string, string> names)
    {
        string[] words = [.. command.Split(' ').Select(word => names.GetValueOrDefault(word, word.Replace('~', ' ')))];
        return words.Contains("--output") ? InProcess.PrintAsync(words) : InProcess.RunAsync(words);
    }

    private static IEnumerable<string> SourceFiles() =>
        Directory.GetFiles(Path.Combine(Checkout.Root, "src"), "*.cs", SearchOption.AllDirectories)
            .Where(path => !path.Contains("ClaimsLedger.Web", StringComparison.Ordinal));

    /// <summary>The text of each, from its code to the bracket that closes its arguments, with its pieces joined.</summary>
    private static IEnumerable<string> RefusalsInSource() =>
        from path in SourceFiles()
        from Match refusal in RefusalArguments().Matches(File.ReadAllText(path))
        select Seam().Replace(refusal.Value, "");

    // Three years of two segments, each claim with the day and the year of its policy, and with the desks that handle it.
    private static string Simulate()
    {
        var simulator = new PortfolioSimulator
        {
            From = new(2021, 1, 1),
            To = new(2023, 12, 31),
            AsOf = new(2023, 12, 31),
            Segments = [.. SegmentProfile.Standard.Take(2)],
        };
        var lines = simulator.Claims(500).Select((e, number) => e is Occurred loss ? WithPolicy(loss, number) : e).Select(EventJson.ToJson);
        return string.Join('\n', lines);

        static Occurred WithPolicy(Occurred loss, int number) => loss with
        {
            Attributes = ClaimAttributes.Of(
            [
                .. loss.Attributes, new("written", Invariant($"{loss.Date.Year}-01-01")), new("year", Invariant($"{loss.Date.Year}")),
                .. Enumerable.Range(1, 3).Select(level => KeyValuePair.Create($"desk{level}", Invariant($"{number / level % 11}"))),
            ]),
        };
    }

    [GeneratedRegex(@"RefusalCode\.\w+,(?:[^()]|(?<open>\()|(?<-open>\)))*")]
    private static partial Regex RefusalArguments();

    [GeneratedRegex(@"""\)?\s*\+\s*(?:(?:FormattableString\.)?Invariant\(\s*)?\$?""")]
    private static partial Regex Seam();

    [GeneratedRegex(@"(?<![{.])\b(?:[Gg]ive|[Uu]se|[Cc]hoose|[Nn]ame|Raise|Try|Set|Carry|Check|Leave out|Import) "
        + @"[^.""]*(?:\[\[|--[a-z]|\{Advice\.[CI])")]
    private static partial Regex Advises();

    [GeneratedRegex(@"""[^""\n]*""")]
    private static partial Regex Literal();

    [GeneratedRegex(@"\[\[([a-zA-Z]+)\]\]")]
    private static partial Regex Mark();

    [GeneratedRegex(@"(?<![\w-])--[a-z][a-z-]*[a-z]")]
    private static partial Regex Flag();
}
