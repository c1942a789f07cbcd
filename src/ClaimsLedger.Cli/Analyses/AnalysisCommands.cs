using System.CommandLine;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Cli;

/// <summary>The commands that read a book, run one <see cref="Analysis"/> on it and write the result.</summary>
internal static class AnalysisCommands
{
    public static IEnumerable<Command> All() =>
    [
        For(ReserveAnalysis.Instance).WithExamples(
            "reserve",
            "reserve --as-of 2024-12-31 --by segment --format json",
            "reserve --events claims.csv --method chain-ladder"),
        For(TriangleAnalysis.Instance).WithExamples(
            "triangle --measure paid",
            "triangle --measure finalised --grain quarter --year-end june --format csv"),
        For(OccupancyAnalysis.Instance).WithExamples("occupancy --segment motor"),
        For(IntensitiesAnalysis.Instance).WithExamples("intensities --segment motor --format csv"),
    ];

    public static Command For(Analysis analysis)
    {
        var command = new Command(analysis.Name, analysis.Description);
        var source = new SourceOptions(command);
        var selection = new SelectionOptions(command);
        var by = new Option<string>("--by") { Description = "Give each segment a result of its own" }.AcceptOnlyFromAmong("segment");
        command.Options.Add(by);
        var output = new OutputOptions(command);
        var assumptions = new BasisOptions(command, analysis.Assumptions);

        command.SetAction(async (parsed, cancellation) =>
        {
            var basis = source.Amend(parsed, assumptions.Read(parsed));
            var book = await source.ReadAsync(parsed, selection.Read(parsed), analysis.Prepare(basis), cancellation);
            var result = await Terminal.WithProgressAsync("Calculating", _ => Task.FromResult(
                parsed.GetValue(by) is null ? analysis.Run(book, basis, cancellation) : analysis.RunBySegment(book, basis, cancellation)));
            output.Write(parsed, result);
        });
        return command;
    }
}
