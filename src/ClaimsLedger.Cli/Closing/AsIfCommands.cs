using System.CommandLine;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Cli;

/// <summary>The commands that value past dates. They read the claims once, at the last date that they need.</summary>
internal static class AsIfCommands
{
    public static Command Runoff() => AnalysisCommands.For(
        new RunoffAnalysis(Selection.All),
        make: (_, selection, basis) =>
        {
            var runoff = new RunoffAnalysis(selection);
            return (runoff, runoff.Reads(basis));
        });

    public static Command Backtest()
    {
        var asOf = new Option<string[]>("--as-of") { Description = "The past valuation dates, each a month end", HelpName = "DATES" };
        var until = new Option<string>("--until")
        {
            Description = "The last day whose payments count [default: the end of the data]",
            HelpName = "DATE",
        };
        return AnalysisCommands.For(
            new BacktestAnalysis(Selection.All, []),
            own: [asOf, until],
            make: (parsed, selection, _) =>
            {
                var backtest = BacktestAnalysis.Parse(selection, parsed.GetValue(asOf) ?? [], parsed.GetValue(until));
                return (backtest, backtest.Reads);
            });
    }
}
