using System.CommandLine;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Cli;

internal static class ClaimCommand
{
    public static Command Create()
    {
        var id = new Argument<string>("ID") { Description = "The claim's id" };
        var asOf = SelectionOptions.AsOfOption();
        var command = new Command("claim", "One claim's events, state, anomalies and reserve") { id, asOf };
        var source = new SourceOptions(command, triangles: false);
        var output = new OutputOptions(command);
        var assumptions = new BasisOptions(command, ClaimEnquiry.Assumptions);

        command.SetAction(async (parsed, cancellation) =>
        {
            var (selection, basis) = await source.CompleteAsync(
                parsed,
                Selection.Parse(parsed.GetValue(asOf), segment: null, currency: null, where: []),
                assumptions.Read(parsed),
                cancellation);
            var claimId = parsed.GetRequiredValue(id);
            output.Write(parsed, await (source.Chosen(parsed) switch
            {
                LedgerSource ledger => FromLedgerAsync(ledger),
                var files => FromFilesAsync((EventFileSource)files),
            }));

            async Task<ClaimReport> FromLedgerAsync(LedgerSource from)
            {
                await using var ledger = await from.Options.OpenAsync(parsed, cancellation);
                return await ledger.EnquireAsync(claimId, selection.AsOf, basis, from.KnownAt.Read(parsed), cancellation);
            }

            Task<ClaimReport> FromFilesAsync(EventFileSource from) => from.ReadAsync(
                parsed,
                (files, progress) => ClaimEnquiry.RunAsync(
                    claimId,
                    [.. files.EventsOf(claimId, cancellation).Select(e => new ClaimEntry(e))],
                    selection.AsOf,
                    basis,
                    (segment, needs) => Task.FromResult(files.ReadBook(segment, needs, EventFileSource.Today, progress, cancellation))),
                cancellation);
        });
        return command;
    }
}
