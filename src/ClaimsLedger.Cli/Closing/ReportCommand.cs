using System.CommandLine;
using ClaimsLedger.Claims;
using ClaimsLedger.Files;
using ClaimsLedger.Reserving;
using ClaimsLedger.Store;

namespace ClaimsLedger.Cli;

internal static class ReportCommand
{
    public static Command Create()
    {
        var kind = new ReportAnalysis(Selection.All);
        var command = new Command(kind.Name, kind.Description);
        var (source, selecting) = (new SourceOptions(command), new SelectionOptions(command));
        var since = new Option<string>("--since")
        {
            Description = "The close to bridge from [default: the last before the month]",
            HelpName = "CLOSE",
        };
        var output = OutputFile.Flag("Write the report to this file");
        var format = new Option<string>("--format") { Description = "The form of the report [default: html, or what --output ends in]" }
            .AcceptOnlyFromAmong([.. ReportFormat.All.Select(form => form.Name)]);
        foreach (var option in (Option[])[since, output, format])
            command.Options.Add(option);
        var assumptions = new BasisOptions(command, kind.Assumptions);

        command.SetAction(async (parsed, cancellation) =>
        {
            var path = parsed.GetValue(output);
            if (path is null && !Console.IsOutputRedirected)
                throw new RefusalException(RefusalCode.InvalidUsage, "A report needs --output FILE, such as report.html or report.xlsx.");
            var form = ReportFormat.Named(
                parsed.GetValue(format) ?? ReportFormat.All.FirstOrDefault(f => OutputFile.HasExtension(path, f.Name))?.Name);

            var given = await assumptions.ReadAsync(parsed, source.Ledgers, cancellation);
            var read = await ReadAsync(parsed, selecting.Read(parsed), source.Amend(parsed, given), cancellation);
            var report = await Terminal.WithProgressAsync(
                "Calculating", _ => Task.FromResult((ReportResult)read.Run(bySegment: false, cancellation)));
            OutputFile.Write(path, stream => form.Write(report, stream));
        });
        return command;

        async Task<ReadAnalysis> ReadAsync(ParseResult parsed, Selection selection, Basis basis, CancellationToken cancellation)
        {
            if (source.Chosen(parsed) is LedgerSource ledgers)
            {
                await using var ledger = await ledgers.Options.OpenAsync(parsed, cancellation);
                return await ledger.ReadReportAsync(selection, basis, ledgers.KnownAt.Read(parsed), parsed.GetValue(since), cancellation);
            }

            return parsed.GetValue(since) is null
                ? new(
                    new ReportAnalysis(selection),
                    await source.ReadAsync(parsed, selection, basis, kind.Prepare(basis), cancellation),
                    basis)
                : throw new RefusalException(RefusalCode.InvalidUsage, "--since names a close, and only a ledger has closes.");
        }
    }
}
