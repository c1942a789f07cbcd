using System.CommandLine;
using System.CommandLine.Completions;

namespace ClaimsLedger.Cli;

/// <summary>Writes the sections of a help text. In a terminal the descriptions wrap, and in a pipe each stays on its line.</summary>
internal sealed class HelpPage
{
    private const int LeastWidth = 30;

    private readonly int width = Console.IsOutputRedirected || Console.WindowWidth <= 0 ? int.MaxValue : Console.WindowWidth - 1;

    /// <summary>As it is typed, such as <c>claimsledger basis set</c>.</summary>
    public static string NameOf(Command command) =>
        command.Parents.OfType<Command>().FirstOrDefault() is { } parent ? $"{NameOf(parent)} {command.Name}" : "claimsledger";

    public void Describe(Command command)
    {
        var arguments = command.Arguments.Select(each => each.Arity.MinimumNumberOfValues > 0 ? each.Name : $"[{each.Name}]");
        Console.WriteLine(command.Description);
        Console.WriteLine();
        Console.WriteLine(string.Join(' ', ["Usage:", NameOf(command), .. arguments, "[options]"]));
        Console.WriteLine();
        Table("Arguments", [.. command.Arguments.Select(argument => (argument.Name, argument.Description ?? ""))]);
    }

    public void Options(string title, IReadOnlyList<Option> options) =>
        Table(title, [.. options.Select(option => (UsageOf(option), option.Description ?? ""))]);

    /// <summary>One without rows is left out.</summary>
    public void Table(string title, IReadOnlyList<(string Name, string Text)> rows)
    {
        if (rows.Count == 0)
            return;
        var column = rows.Max(row => row.Name.Length);
        Console.WriteLine($"{title}:");
        foreach (var (name, text) in rows)
        {
            var start = $"  {name.PadRight(column)}  ";
            var lines = Wrap(text, Math.Max(LeastWidth, width - start.Length));
            Console.WriteLine(start + string.Join(Environment.NewLine + new string(' ', start.Length), lines));
        }

        Console.WriteLine();
    }

    private static string UsageOf(Option option)
    {
        if (option.ValueType == typeof(bool))
            return option.Name;
        var choices = option.GetCompletions(CompletionContext.Empty).Select(choice => choice.Label);
        return $"{option.Name} <{option.HelpName ?? string.Join('|', choices.DefaultIfEmpty("VALUE"))}>";
    }

    private static List<string> Wrap(string text, int room)
    {
        List<string> lines = [];
        foreach (var word in text.Split(' '))
        {
            if (lines is [.., var last] && last.Length + 1 + word.Length <= room)
                lines[^1] = $"{last} {word}";
            else
                lines.Add(word);
        }

        return lines;
    }
}
