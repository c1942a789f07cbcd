using System.CommandLine;

namespace ClaimsLedger.Cli;

internal static class LedgerCommands
{
    public static IEnumerable<Command> All() => [];
}
