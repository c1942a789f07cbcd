using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.Runtime.CompilerServices;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Cli;

/// <summary>What <c>--help</c> and <c>--help-all</c> show. A command with many options shows its common ones, in groups.</summary>
internal static class CommandHelp
{
    private const string MethodFlag = "--method";

    // With more options than this, one list no longer fits on a screen.
    private const int MostInOneList = 30;

    private static readonly ConditionalWeakTable<Command, string[]> Examples = [];

    /// <param name="examples">Each is a command line without the program's name.</param>
    public static T WithExamples<T>(this T command, params string[] examples)
        where T : Command
    {
        Examples.AddOrUpdate(command, examples);
        return command;
    }

    public static void Install(RootCommand root)
    {
        var help = root.Options.OfType<HelpOption>().Single();
        var standard = (HelpAction)help.Action!;
        help.Action = new Help(standard, showsAll: false);
        root.Options.Add(new Option<bool>("--help-all")
        {
            Description = "Show every option of a command",
            Arity = ArgumentArity.Zero,
            Recursive = true,
            Action = new Help(standard, showsAll: true),
        });
    }

    private static void WriteGroups(Command command, bool showsAll)
    {
        var page = new HelpPage();
        page.Describe(command);
        foreach (var (title, options) in showsAll ? OptionGroups.All(command) : OptionGroups.Common(command))
            page.Options(title, options);
        if (showsAll)
            return;

        var name = HelpPage.NameOf(command);
        List<(string, string)> more = [($"{name} --help-all", "Every option, those for reading files among them")];
        if (command.Options.Any(option => option.Name == MethodFlag))
            more.Add(($"{name} {MethodFlag} NAME --help", "The options of one method"));
        page.Table("More", more);
    }

    /// <exception cref="Claims.RefusalException">There is no such method.</exception>
    private static void WriteMethod(Command command, string name)
    {
        var method = ReservingMethods.Named(name);
        var page = new HelpPage();
        page.Table(method.Name, [("What it is", method.Description), ("It needs", method.Guide.Needs), ("When", method.Guide.WhenToUse)]);
        page.Options("Its own options", OptionGroups.OfMethod(command, method));
        var common = $"{HelpPage.NameOf(command)} --help";
        page.Table("More", [(common, "The options that every method has"), ("claimsledger methods", "The other methods")]);
    }

    private sealed class Help(HelpAction standard, bool showsAll) : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            var command = parseResult.CommandResult.Command;
            var method = command.Options.FirstOrDefault(option => option.Name == MethodFlag);
            if (!showsAll && method is not null && parseResult.GetResult(method) is { Tokens: [{ Value: var name }] })
            {
                WriteMethod(command, name);
                return ExitCode.Done;
            }

            if (command.Options.Count > MostInOneList)
                WriteGroups(command, showsAll);
            else
                standard.Invoke(parseResult);
            if (!Examples.TryGetValue(command, out var examples))
                return ExitCode.Done;

            Console.WriteLine("Examples:");
            foreach (var example in examples)
                Console.WriteLine($"  claimsledger {example}");
            return ExitCode.Done;
        }
    }
}
