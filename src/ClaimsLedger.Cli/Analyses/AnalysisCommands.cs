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
        For(DiagnoseAnalysis.Instance, triangles: false).WithExamples("diagnose", "diagnose --segment motor --as-of 2024-06-30 --detail"),
        For(OccupancyAnalysis.Instance, triangles: false).WithExamples("occupancy --segment motor"),
        For(IntensitiesAnalysis.Instance, triangles: false).WithExamples("intensities --segment motor --format csv"),
        ClaimCommand.Create().WithExamples("claim C-17", "claim C-17 --as-of 2024-06-30 --events claims.csv --format json"),
    ];

    /// <param name="kind">Gives the command its name and its assumptions.</param>
    /// <param name="own">Flags beyond those of every analysis.</param>
    /// <param name="make">The analysis to run and the claims to read for it, where those depend on the flags.</param>
    public static Command For(
        Analysis kind, bool triangles = true, Option[]? own = null, Func<ParseResult, Selection, Basis, (Analysis, Selection)>? make = null)
    {
        var command = new Command(kind.Name, kind.Description);
        foreach (var option in own ?? [])
            command.Options.Add(option);
        var source = new SourceOptions(command, triangles);
        var selecting = new SelectionOptions(command);
        var by = new BySegmentOption(command);
        var output = new OutputOptions(command);
        var assumptions = new BasisOptions(command, kind.Assumptions);

        command.SetAction(async (parsed, cancellation) =>
        {
            var given = await assumptions.ReadAsync(parsed, source.Ledgers, cancellation);
            var (selection, basis) = await source.CompleteAsync(parsed, selecting.Read(parsed), given, cancellation);
            var (analysis, reads) = make?.Invoke(parsed, selection, basis) ?? (kind, selection);
            var book = await source.ReadAsync(parsed, reads, basis, analysis.Prepare(basis, by.Read(parsed)), cancellation);
            output.Write(parsed, await by.RunAsync(parsed, new(analysis, book, basis), cancellation));
        });
        return command;
    }
}
