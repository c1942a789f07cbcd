using System.CommandLine;
using ClaimsLedger.Files;
using ClaimsLedger.Reserving;
using ClaimsLedger.Store;

namespace ClaimsLedger.Cli;

internal static class PremiumCommands
{
    public static Command Create()
    {
        var segment = new Option<string>("--segment") { Description = "Only this segment", HelpName = "NAME" };
        var currency = new Option<string>("--currency") { Description = "Only this currency", HelpName = "CODE" };
        var superseded = new Option<bool>("--superseded") { Description = "Also list the periods that later imports have replaced" };
        var command = new Command("premium", "List the stored premium, or import some") { segment, currency, superseded };
        var knownAt = new KnownAtOption(command);
        command.Subcommands.Add(Import().WithExamples("premium import premium.csv", "premium import motor.xlsx --segment motor --dry-run"));
        return LedgerCommands.Of(command, async (ledger, parsed, write, cancellation) =>
        {
            var selection = new Selection { Segment = parsed.GetValue(segment), Currency = parsed.GetValue(currency) };
            var list = await ledger.Premium.ListAsync(selection, knownAt.Read(parsed), parsed.GetValue(superseded), cancellation);
            write(list, list.Table(), list.Premium.Count == 0 ? ["There is none."] : []);
        });
    }

    private static Command Import()
    {
        var path = new Argument<string>("FILE")
        {
            Description = "Earned premium or other exposure: segment, period, premium, and perhaps currency",
        };
        var segment =
            new Option<string>("--segment") { Description = "The segment of a file that has no column for it", HelpName = "NAME" };
        var currency = new Option<string>("--currency") { Description = "The currency of rows that name none", HelpName = "CODE" };
        var reason = new Option<string>("--reason") { Description = "Why, for the record of changes", HelpName = "TEXT" };
        var importedBy =
            new Option<string>("--imported-by") { Description = "Who imports it [default: your user name]", HelpName = "NAME" };
        var dryRun = new Option<bool>("--dry-run") { Description = "Say what would be stored, and store nothing" };
        var command = new Command("import", "Store premium. A period supersedes any earlier import of it")
        {
            path, segment, currency, reason, importedBy, dryRun,
        };
        var reading = ReadingOptions.For(command);
        var calendar = new BasisOptions(command, [CommonAssumptions.Grain, CommonAssumptions.YearEnd]);
        return LedgerCommands.Of(command, ImportAsync, creates: parsed => !parsed.GetValue(dryRun));

        async Task ImportAsync(Ledger ledger, ParseResult parsed, LedgerCommands.WriteResult write, CancellationToken cancellation)
        {
            using var file = InputFile.Open(parsed.GetRequiredValue(path));
            var how =
                new TriangleReading { Options = reading.Read(parsed), Columns = reading.Columns(parsed), Basis = calendar.Read(parsed) };
            var whole = new Selection
            {
                Segment = parsed.GetValue(segment) ?? await ledger.Premium.OnlySegmentAsync(cancellation),
                Currency = parsed.GetValue(currency),
            };
            var notes = new List<Note>();
            var request = new PremiumRequest(
                PremiumFile.Read(file, how, whole, notes), Path.GetFileName(file.Name), parsed.GetValue(importedBy) ?? Environment.UserName)
            {
                Reason = parsed.GetValue(reason),
                DryRun = parsed.GetValue(dryRun),
                Notes = notes,
            };
            var import = await ledger.Premium.ImportAsync(request, cancellation);
            write(import, import.Table(), import.Notes.Select(note => $"Note: {note.Message}"));
        }
    }
}
