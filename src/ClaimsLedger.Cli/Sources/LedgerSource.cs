using System.CommandLine;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Cli;

internal sealed class LedgerSource(Command command) : IBookSource
{
    public LedgerOptions Options { get; } = new(command);

    public KnownAtOption KnownAt { get; } = new(command);

    public string? ChosenBy(ParseResult parsed) =>
        Options.Given(parsed) is not null ? LedgerOptions.Flag : KnownAt.Read(parsed) is not null ? KnownAtOption.Flag : null;

    /// <summary>The close that <c>--known-at</c> names, if it names one.</summary>
    public async Task<MonthClose?> FindCloseAsync(ParseResult parsed, CancellationToken cancellation)
    {
        if (KnownAt.Read(parsed) is not Store.KnownAt.Close close)
            return null;
        await using var ledger = await Options.OpenAsync(parsed, cancellation);
        return await ledger.Closes.FindAsync(close, cancellation);
    }

    public Task<Book> ReadAsync(ParseResult parsed, Selection selection, Basis basis, DataNeeds needs, CancellationToken cancellation) =>
        Terminal.WithProgressAsync("Reading the ledger", async _ =>
        {
            await using var ledger = await Options.OpenAsync(parsed, cancellation);
            return await ledger.ReadBookAsync(selection, needs, KnownAt.Read(parsed), cancellation);
        });
}
