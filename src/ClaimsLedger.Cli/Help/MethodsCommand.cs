using System.CommandLine;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Cli;

internal static class MethodsCommand
{
    public static Command Create()
    {
        var command = new Command("methods", "List the reserving methods, what each needs and when to use it");
        var output = new OutputOptions(command);
        string[] remarks = ["Claims can stand in for any triangle. 'claimsledger reserve --method NAME --help' gives a method's options."];
        command.SetAction(parsed => output.Write(parsed, MethodList.All, [MethodList.All.ToExhibit()], remarks));
        return command.WithExamples("methods", "methods --format json");
    }
}
