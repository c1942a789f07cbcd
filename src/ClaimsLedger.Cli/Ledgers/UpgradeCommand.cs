using System.CommandLine;
using ClaimsLedger.Reserving;
using ClaimsLedger.Store;

namespace ClaimsLedger.Cli;

internal static class UpgradeCommand
{
    public static Command Create()
    {
        var command = new Command("upgrade", "Move a ledger in a folder to the newest PostgreSQL that is installed, and keep the old one");
        var (ledger, output) = (new LedgerOptions(command), new OutputOptions(command));
        command.SetAction(async (parsed, cancellation) =>
        {
            var upgrade = await ClusterUpgrade.RunAsync(ledger.Address(parsed), cancellation);
            var table =
                Exhibit.Of("PostgreSQL", [upgrade], ("from", CellKind.Count, row => row.From), ("to", CellKind.Count, row => row.To));
            var remark = upgrade.Kept is null
                ? "No newer PostgreSQL is installed, so nothing has changed."
                : $"The old cluster is in {upgrade.Kept}. Delete it once 'claimsledger verify' has passed.";
            output.Write(parsed, upgrade, [table], [remark]);
        });
        return command;
    }
}
