using System.CommandLine;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Cli;

internal sealed class LedgerSource(Command command) : IBookSource
{
    private readonly LedgerOptions options = new(command);
    private readonly KnownAtOption knownAt = new(command);

    public string? ChosenBy(ParseResult parsed) =>
        options.Given(parsed) is not null ? LedgerOptions.Flag : knownAt.Read(parsed) is not null ? KnownAtOption.Flag : null;

    public Task<Book> ReadAsync(ParseResult parsed, Selection selection, DataNeeds needs, CancellationToken cancellation) =>
        Terminal.WithProgressAsync("Reading the ledger", async _ =>
        {
            await using var ledger = await options.OpenAsync(parsed, cancellation);
            return await ledger.ReadBookAsync(selection, needs, knownAt.Read(parsed), cancellation);
        });
}
