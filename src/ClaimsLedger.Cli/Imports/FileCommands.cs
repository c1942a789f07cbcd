using System.CommandLine;

namespace ClaimsLedger.Cli;

internal static class FileCommands
{
    public static IEnumerable<Command> All() => [ImportCommand.Create()];
}
