using System.CommandLine;
using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Cli;

/// <summary>The three sources of an analysis: a ledger, event files or triangle files. The ledger is the default.</summary>
internal sealed class SourceOptions
{
    private readonly IBookSource[] sources;

    public SourceOptions(Command command) =>
        sources = [new LedgerSource(command), new EventFileSource(command), new TriangleFileSource(command)];

    public Basis Amend(ParseResult parsed, Basis basis) => sources.Aggregate(basis, (amended, source) => source.Amend(parsed, amended));

    public Task<Book> ReadAsync(ParseResult parsed, Selection selection, DataNeeds needs, CancellationToken cancellation)
    {
        var chosen = Array.FindAll(sources, source => source.ChosenBy(parsed) is not null);
        if (chosen is [var one, var other, ..])
        {
            throw new RefusalException(
                "invalid-usage", $"{one.ChosenBy(parsed)} and {other.ChosenBy(parsed)} belong to different sources. Give one.");
        }

        return (chosen.FirstOrDefault() ?? sources[0]).ReadAsync(parsed, selection, needs, cancellation);
    }
}
