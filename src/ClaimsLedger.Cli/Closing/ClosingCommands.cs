using System.CommandLine;

namespace ClaimsLedger.Cli;

internal static class ClosingCommands
{
    public static IEnumerable<Command> All() => [];
}
