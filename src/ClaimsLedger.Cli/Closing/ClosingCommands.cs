using System.CommandLine;

namespace ClaimsLedger.Cli;

/// <summary>The commands of a month end.</summary>
internal static class ClosingCommands
{
    public static IEnumerable<Command> All() =>
    [
        AsIfCommands.Runoff().WithExamples(
            "runoff --from 2022-01 --to 2024-12",
            "runoff --events claims.csv --method chain-ladder --grain quarter --by segment"),
        AsIfCommands.Backtest().WithExamples(
            "backtest --as-of 2021-12-31",
            "backtest --as-of 2020-12,2021-12,2022-12 --ahead 24 --methods multi-state,mack,mack:incurred",
            "backtest --paid square.csv"),
        CloseCommands.Close().WithExamples(
            "close 2024-12",
            "close 2025-03 --roll-from 2024-12",
            "close 2024-12 --basis basis.json --reason \"Payments of the 31st were booked late\""),
        CloseCommands.Closes().WithExamples("closes", "closes 2024-12 --format json"),
        CloseCommands.Bridge().WithExamples("bridge 2024-11 2024-12", "bridge 2024-12 now --segment motor --future-inflation 0.04"),
        ReportCommand.Create()
            .WithExamples("report --known-at 2024-12 --output december.html", "report --events claims.csv --output report.xlsx"),
    ];
}
