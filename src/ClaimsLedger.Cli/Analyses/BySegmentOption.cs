using System.CommandLine;
using ClaimsLedger.Reserving;
using ClaimsLedger.Store;

namespace ClaimsLedger.Cli;

/// <summary>The flag that runs an analysis on each segment by itself.</summary>
internal sealed class BySegmentOption
{
    private readonly Option<string> by =
        new Option<string>("--by") { Description = "Give each segment a result of its own" }.AcceptOnlyFromAmong("segment");

    public BySegmentOption(Command command) => command.Options.Add(by);

    public Task<AnalysisResult> RunAsync(ParseResult parsed, ReadAnalysis analysis, CancellationToken cancellation) =>
        Terminal.WithProgressAsync("Calculating", _ => Task.FromResult(analysis.Run(parsed.GetValue(by) is not null, cancellation)));
}
