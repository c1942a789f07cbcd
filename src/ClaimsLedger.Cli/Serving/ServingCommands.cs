using System.CommandLine;

namespace ClaimsLedger.Cli;

internal static class ServingCommands
{
    public static IEnumerable<Command> All() => [];
}
