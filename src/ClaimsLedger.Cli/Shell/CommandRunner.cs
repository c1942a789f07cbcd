using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text;
using System.Text.RegularExpressions;
using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Cli;

/// <summary>Runs a command line, and turns whatever goes wrong into one message and an exit code.</summary>
internal static partial class CommandRunner
{
    private const string TraceVariable = "CLAIMSLEDGER_TRACE";

    public static async Task<int> RunAsync(RootCommand root, string[] args)
    {
        Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        CommandHelp.Install(root);

        // Without the replacer, a claim id that starts with @ would be read as a file of arguments.
        var parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        var errors = parsed.Errors.Select(error => error.Message).Prepend(MistypedFlag(parsed)).OfType<string>().ToList();
        if (errors.Count > 0)
        {
            foreach (var error in errors)
                Terminal.Error(Password().Replace(error, "***"));
            var command = parsed.CommandResult.Command;
            Terminal.Say($"See 'claimsledger {(command == root ? "" : command.Name + " ")}--help'.");
            return ExitCode.Refused;
        }

        try
        {
            return await parsed.InvokeAsync(new InvocationConfiguration
            {
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = TimeSpan.FromSeconds(30),
            });
        }
        catch (Exception e)
        {
            Terminal.Error(e switch
            {
                OperationCanceledException => "Interrupted.",
                RefusalException refusal => OptionNames.AsFlags(refusal.Wording),
                _ => e.Message,
            });
            if (Environment.GetEnvironmentVariable(TraceVariable) == "1")
                Console.Error.WriteLine(e);
            return e is RefusalException ? ExitCode.Refused : ExitCode.Failed;
        }
    }

    /// <summary>The parser takes an unknown flag for an argument, such as the name of a close. After <c>--</c>, it is one.</summary>
    private static string? MistypedFlag(ParseResult parsed)
    {
        var command = parsed.CommandResult;
        var ofFlags = command.Children.OfType<OptionResult>().SelectMany(option => option.Tokens)
            .ToHashSet(ReferenceEqualityComparer.Instance);
        var stray = parsed.Tokens.TakeWhile(token => token.Type != TokenType.DoubleDash)
            .FirstOrDefault(token => token is { Type: TokenType.Argument, Value: ['-', '-', ..] } && !ofFlags.Contains(token));
        if (stray is null)
            return null;

        var flag = stray.Value.Split('=', ':')[0];
        var nearest = Spelling.Nearest(flag, command.Command.Options.Select(option => option.Name));
        var advice = nearest is null ? "" : $" The nearest is {nearest}.";
        return $"{Rejection.Quote(flag)} is not an option of '{command.Command.Name}'.{advice}";
    }

    // A mistyped flag makes the parser repeat its value, which may be an address with a password in it.
    [GeneratedRegex(@"(?<=://[^:/@]*:).*(?=@)|(?<=\b(password|pwd)\s*=).*", RegexOptions.IgnoreCase)]
    private static partial Regex Password();
}
