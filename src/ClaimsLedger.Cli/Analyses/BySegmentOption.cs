using System.CommandLine;
using ClaimsLedger.Reserving;
using ClaimsLedger.Store;

namespace ClaimsLedger.Cli;

/// <summary>The flag that runs an analysis on each segment, or each cost type, by itself.</summary>
internal sealed class BySegmentOption
{
    private readonly Option<string> by = new Option<string>("--by") { Description = "Give each segment or cost type a result of its own" }
        .AcceptOnlyFromAmong(Breakdowns.Names);

    public BySegmentOption(Command command) => command.Options.Add(by);

    public Breakdown Read(ParseResult parsed) => Breakdowns.Named(parsed.GetValue(by));

    public Task<AnalysisResult> RunAsync(ParseResult parsed, ReadAnalysis analysis, CancellationToken cancellation) =>
        Terminal.WithProgressAsync("Calculating", _ => Task.FromResult(analysis.Run(Read(parsed), cancellation)));
}
