using System.CommandLine;
using System.Text;
using ClaimsLedger.Claims;
using ClaimsLedger.Files;
using ClaimsLedger.Store;
using ClaimsLedger.Web;
using static System.FormattableString;

namespace ClaimsLedger.Cli;

internal sealed class ImportCommand
{
    private readonly Argument<string[]> paths = new("file")
    {
        Description = "Events, transactions or one row a claim, as CSV, JSON, xlsx or Parquet, perhaps gzipped; - is standard input",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<bool> dryRun =
        new("--dry-run") { Description = "Show how the file is read and what it would add, and store nothing" };
    private readonly Option<string> saveMap = OutputFile.Flag("Write how the file was read, for --map", "--save-map");
    private readonly Option<string> badRows =
        OutputFile.Flag("Where --skip-bad-rows writes them [default: beside the file, as NAME.bad-rows.csv]", "--bad-rows");

    private readonly Option<bool> restate =
        new("--restate") { Description = "Where this reading differs from an earlier one of the same rows, retract the old events" };

    private readonly Option<bool> append =
        new("--append") { Description = "The rows are further ones, though the ledger has others of the same claims and days" };

    private readonly Option<string> historyFrom = new("--history-from")
    {
        Description = "Amounts up to this day are opening balances; none if no amount is [default: those of a first extract]",
        HelpName = "DATE",
    };

    private readonly ClaimFileOptions options;
    private readonly LedgerOptions ledgerOptions;
    private readonly OutputOptions output;

    private ImportCommand(Command command)
    {
        command.Arguments.Add(paths);
        ledgerOptions = new LedgerOptions(command);
        foreach (var option in (Option[])[dryRun, saveMap, badRows, restate, append, historyFrom])
            command.Options.Add(option);
        (options, output) = (new ClaimFileOptions(command), new OutputOptions(command));
    }

    public static Command Create()
    {
        var command = new Command("import", "Store the events of claim files. What the ledger already has is not added again");
        command.SetAction(new ImportCommand(command).RunAsync);
        return command.WithExamples(
            "import claims.csv",
            "import extract.xlsx --dry-run --save-map extract.json",
            "import extract.xlsx --map extract.json",
            "import claims.csv --column occurred=AccDate --column reported=ReportDate --column paid=Total --extract-date 2024-12-31");
    }

    private Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var given = parsed.GetRequiredValue(paths);
        if (given.FirstOrDefault(path => path.StartsWith("--", StringComparison.Ordinal) && !File.Exists(path)) is { } unknown)
        {
            throw new RefusalException(
                RefusalCode.InvalidUsage, $"{Rejection.Quote(unknown)} is not an option of import. See 'claimsledger import --help'.");
        }

        if (parsed.GetValue(badRows) is not null && (given.Length > 1 || !options.SkipsBadRows(parsed)))
            throw new RefusalException(RefusalCode.InvalidUsage, "--bad-rows goes with --skip-bad-rows and one file.");
        string?[] targets = [parsed.GetValue(badRows), parsed.GetValue(saveMap), output.Path(parsed)];
        if (targets.FirstOrDefault(target => IsOneOf(target, given)) is { } input)
            throw new RefusalException(RefusalCode.InvalidUsage, $"{input} is a file to import, and would be overwritten.");

        if (parsed.GetValue(restate) && parsed.GetValue(append))
            throw new RefusalException(RefusalCode.InvalidUsage, "Give --restate or --append, not both.");

        var map = options.Map(parsed).With(new FileMap { HistoryFrom = parsed.GetValue(historyFrom) });
        return InputFiles.WithAsync(given, inputs => ImportAsync(parsed, inputs, map, cancellation));
    }

    private static bool IsOneOf(string? target, string[] paths) =>
        target is not (null or "-") && paths.Any(path => path.Length > 0 && Path.GetFullPath(path) == Path.GetFullPath(target));

    private async Task<int> ImportAsync(ParseResult parsed, IReadOnlyList<InputFile> inputs, FileMap map, CancellationToken cancellation)
    {
        // A dry run reads past bad rows, so that it can show the rest.
        var (isDry, skips) = (parsed.GetValue(dryRun), options.SkipsBadRows(parsed));
        using var files = await Terminal.WithProgressAsync(
            "Reading", progress => Task.FromResult(ClaimFiles.Read(inputs, map, skips || isDry, progress, cancellation)));
        if (parsed.GetValue(saveMap) is { } mapPath && !files.HasOpenQuestions)
            OutputFile.Write(mapPath, stream => stream.Write(Encoding.UTF8.GetBytes(FileMapJson.ToJson(files.SuggestMap()))));
        var import = await Terminal.WithProgressAsync(
            "Checking", progress => Task.FromResult(FileImport.Check(files, progress, cancellation)));

        // Written before anything is stored, so that no row is skipped without a record.
        if (!isDry)
            WriteBadRows(parsed, files);
        await using var ledger = await OpenAsync(parsed, import, cancellation);
        var overlap = parsed.GetValue(restate) ? Overlap.Restate : parsed.GetValue(append) ? Overlap.Append : Overlap.Refuse;
        var report = ledger is null ? import.WithoutLedger() : await Terminal.WithProgressAsync(
            isDry ? "Comparing" : "Storing",
            progress => import.StoreAsync(new LedgerImportTarget(ledger), isDry, overlap, progress, cancellation));

        output.Write(parsed, report, report.Exhibits(), report.Remarks());
        foreach (var (path, rows) in isDry ? [] : WriteBadRows(parsed, files))
            Terminal.Say(Invariant($"{rows:N0} bad row(s) are in {path}, with their reasons."));
        if (isDry && !skips)
            files.RefuseBadRows();
        foreach (var row in report.Rejections.Take(isDry ? 10 : 3))
            Terminal.Say($"Skipped: {row}");
        return ExitCode.Done;
    }

    /// <summary>Null for a dry run where there is no ledger. None is created for files that an empty one would refuse.</summary>
    private async Task<Ledger?> OpenAsync(ParseResult parsed, FileImport import, CancellationToken cancellation)
    {
        if (await ledgerOptions.OpenIfPresentAsync(parsed, cancellation) is { } present)
            return present;
        import.RequireNoDoubts();
        return parsed.GetValue(dryRun) ? null : await ledgerOptions.OpenOrCreateAsync(parsed, cancellation);
    }

    private List<(string Path, int Rows)> WriteBadRows(ParseResult parsed, ClaimFiles files)
    {
        var counts = files.BadRows.CountBy(row => row.File).ToDictionary();
        List<(string, int)> written = [];
        foreach (var input in files.Inputs.DistinctBy(input => input.Name).Where(input => counts.ContainsKey(input.Name)))
        {
            var isOnDisk = File.Exists(input.Name) && !input.Name.StartsWith("/dev/", StringComparison.Ordinal);
            var elsewhere = counts.Count > 1 ? $"{Path.GetFileName(input.Name)}.bad-rows.csv" : "bad-rows.csv";
            var path = parsed.GetValue(badRows) ?? (isOnDisk ? $"{input.Name}.bad-rows.csv" : elsewhere);
            OutputFile.Write(path, stream => files.WriteBadRows(input, stream));
            written.Add((path, counts[input.Name]));
        }

        return written;
    }
}
