using System.CommandLine;
using System.Text;
using System.Text.RegularExpressions;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Cli;

/// <summary>Runs a command line, and turns whatever goes wrong into one message and an exit code.</summary>
internal static partial class CommandRunner
{
    private const string TraceVariable = "CLAIMSLEDGER_TRACE";

    public static async Task<int> RunAsync(RootCommand root, string[] args)
    {
        Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        ExampleHelp.Install(root);

        // Without the replacer, a claim id that starts with @ would be read as a file of arguments.
        var parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
        {
            foreach (var error in parsed.Errors)
                Terminal.Error(Password().Replace(error.Message, "***"));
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

    // A mistyped flag makes the parser repeat its value, which may be an address with a password in it.
    [GeneratedRegex(@"(?<=://[^:/@]*:).*(?=@)|(?<=\b(password|pwd)\s*=).*", RegexOptions.IgnoreCase)]
    private static partial Regex Password();
}
