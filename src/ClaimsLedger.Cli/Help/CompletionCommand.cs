using System.CommandLine;
using System.CommandLine.Completions;

namespace ClaimsLedger.Cli;

/// <summary>Prints a shell's completion script. The script calls back with the words so far, and leaves file names to the shell.</summary>
internal static class CompletionCommand
{
    private static readonly Dictionary<string, string> Scripts = new()
    {
        ["bash"] = """
            _claimsledger() {
              local IFS=$'\n'
              COMPREPLY=($("$1" complete "$COMP_CWORD" -- "${COMP_WORDS[@]}" 2>/dev/null))
            }
            complete -o default -F _claimsledger claimsledger
            """,
        ["zsh"] = """
            _claimsledger() {
              local -a found
              found=(${(f)"$("$words[1]" complete $((CURRENT - 1)) -- "${words[@]}" 2>/dev/null)"})
              if (( $#found )); then compadd -a found; else _files; fi
            }
            compdef _claimsledger claimsledger
            """,
        ["fish"] = """
            function __claimsledger_complete
              set -l before (commandline --current-process --tokenize --cut-at-cursor)
              $before[1] complete (count $before) -- $before (commandline --current-token) 2>/dev/null
            end
            complete --command claimsledger --arguments '(__claimsledger_complete)'
            """,
        ["powershell"] = """
            Register-ArgumentCompleter -Native -CommandName claimsledger, claimsledger.cmd -ScriptBlock {
              param($word, $command, $cursor)
              $before = @($command.CommandElements | Where-Object { $_.Extent.EndOffset -lt $cursor } | ForEach-Object { $_.Extent.Text })
              & $before[0] complete $before.Count '--' @before $word
            }
            """,
    };

    public static IEnumerable<Command> All() => [Script(), Complete()];

    private static Command Script()
    {
        var shell = new Argument<string>("SHELL") { Description = "The shell" }.AcceptOnlyFromAmong([.. Scripts.Keys]);
        var command = new Command("completion", "Print the script that completes commands, options and their values in a shell") { shell };
        command.SetAction(parsed => Console.Out.Write(Scripts[parsed.GetRequiredValue(shell)] + "\n"));
        return command.WithExamples("completion bash >> ~/.bashrc", "completion powershell >> $PROFILE");
    }

    private static Command Complete()
    {
        var place = new Argument<int>("PLACE") { Description = "That of the word to complete, where the program's name is 0" };
        var words = new Argument<string[]>("WORDS") { Description = "The command line" };
        var command = new Command("complete", "List what a word of a command line may be") { place, words };
        command.Hidden = true;
        command.SetAction(parsed =>
        {
            var (all, at) = (parsed.GetValue(words) ?? [], Math.Max(1, parsed.GetValue(place)));
            var begun = all.ElementAtOrDefault(at) ?? "";
            var candidates = Candidates(parsed.RootCommandResult.Command, [.. all.Take(at).Skip(1)], isFlag: begun.StartsWith('-'));
            var fitting = candidates.Where(word => word.StartsWith(begun, StringComparison.Ordinal));
            foreach (var candidate in fitting.Order(StringComparer.Ordinal))
                Console.Out.Write(candidate + "\n");
        });
        return command;
    }

    private static IEnumerable<string> Candidates(Command root, string[] before, bool isFlag)
    {
        var command = root;
        List<Option> inherited = [];
        foreach (var word in before)
        {
            if (command.Subcommands.FirstOrDefault(inner => inner.Name == word) is not { } chosen)
                continue;
            inherited.AddRange(command.Options.Where(option => option.Recursive));
            command = chosen;
        }

        List<Option> options = [.. command.Options.Concat(inherited).Where(option => !option.Hidden)];
        if (options.Find(option => option.Name == before.LastOrDefault()) is { Arity.MinimumNumberOfValues: > 0 } waiting)
            return ChoicesOf(waiting);
        return isFlag
            ? options.Select(option => option.Name)
            : command.Subcommands.Where(inner => !inner.Hidden).Select(inner => inner.Name).Concat(command.Arguments.SelectMany(ChoicesOf));
    }

    private static IEnumerable<string> ChoicesOf(Symbol symbol) =>
        symbol is Option { HelpName: { } shown } && shown.Contains('|') && !shown.Any(char.IsUpper)
            ? shown.Split('|')
            : symbol.GetCompletions(CompletionContext.Empty).Select(choice => choice.Label);
}
