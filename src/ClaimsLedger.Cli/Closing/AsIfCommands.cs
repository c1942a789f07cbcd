using System.CommandLine;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Cli;

/// <summary>The commands that value past dates. They read the claims once, at the last date that they need.</summary>
internal static class AsIfCommands
{
    public static Command Runoff() => For(
        new RunoffAnalysis(Selection.All),
        _ => { },
        (_, selection, basis) =>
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
        return For(
            new BacktestAnalysis(Selection.All, []),
            command =>
            {
                // Here --as-of is no longer the date at which the claims are read.
                command.Options[command.Options.Select(option => option.Name).ToList().IndexOf(asOf.Name)] = asOf;
                command.Options.Add(until);
            },
            (parsed, selection, _) =>
            {
                var backtest = BacktestAnalysis.Parse(selection, parsed.GetValue(asOf) ?? [], parsed.GetValue(until));
                return (backtest, backtest.Reads);
            });
    }

    /// <param name="kind">Gives the command its name and its assumptions.</param>
    private static Command For(Analysis kind, Action<Command> amend, Func<ParseResult, Selection, Basis, (Analysis, Selection Reads)> make)
    {
        var command = new Command(kind.Name, kind.Description);
        var (source, selecting) = (new SourceOptions(command), new SelectionOptions(command));
        amend(command);
        var (by, output) = (new BySegmentOption(command), new OutputOptions(command));
        var assumptions = new BasisOptions(command, kind.Assumptions);
        command.SetAction(async (parsed, cancellation) =>
        {
            var (selection, basis) = await source.CompleteAsync(parsed, selecting.Read(parsed), assumptions.Read(parsed), cancellation);
            var (analysis, reads) = make(parsed, selection, basis);
            var book = await source.ReadAsync(parsed, reads, basis, analysis.Prepare(basis), cancellation);
            output.Write(parsed, await by.RunAsync(parsed, new(analysis, book, basis), cancellation));
        });
        return command;
    }
}
