using System.CommandLine;
using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Cli;

/// <summary>The three sources of an analysis: a ledger, event files or triangle files. The ledger is the default.</summary>
internal sealed class SourceOptions
{
    private readonly IBookSource[] sources;
    private readonly ReadingOptions reading;
    private readonly ExposureOption? exposure;

    /// <param name="triangles">False for a command that has no use for triangle files.</param>
    public SourceOptions(Command command, bool triangles = true)
    {
        sources = [new LedgerSource(command), new EventFileSource(command)];
        if (triangles)
        {
            sources = [.. sources, new TriangleFileSource(command)];
            exposure = new ExposureOption(command);
        }

        reading = ReadingOptions.For(command);
    }

    public LedgerOptions Ledgers => sources.OfType<LedgerSource>().Single().Options;

    public Basis Amend(ParseResult parsed, Basis basis) => exposure?.Amend(parsed, basis) ?? basis;

    /// <summary>Adds what the source implies. At a close, that is its date and its basis, unless others are given.</summary>
    public async Task<(Selection Selection, Basis Basis)> CompleteAsync(
        ParseResult parsed, Selection selection, Basis basis, CancellationToken cancellation)
    {
        basis = Amend(parsed, basis);
        return Chosen(parsed) is LedgerSource ledger && await ledger.FindCloseAsync(parsed, cancellation) is { } close
            ? (close.Complete(selection), close.Complete(basis))
            : (selection, basis);
    }

    public Task<Book> ReadAsync(ParseResult parsed, Selection selection, Basis basis, DataNeeds needs, CancellationToken cancellation) =>
        Chosen(parsed).ReadAsync(parsed, selection, basis, needs, cancellation);

    public IBookSource Chosen(ParseResult parsed)
    {
        var chosen = Array.FindAll(sources, source => source.ChosenBy(parsed) is not null);
        if (chosen is [var one, var other, ..])
        {
            throw new RefusalException(
                RefusalCode.InvalidUsage, $"{one.ChosenBy(parsed)} and {other.ChosenBy(parsed)} belong to different sources. Give one.");
        }

        var source = chosen.FirstOrDefault() ?? sources[0];
        if (source is LedgerSource && exposure?.IsGiven(parsed) != true)
            reading.RequireNone(parsed, "Use --events FILE.");
        return source;
    }
}
