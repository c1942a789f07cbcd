using System.CommandLine;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Cli;

internal sealed class TriangleFileSource : IBookSource
{
    private readonly Option<string> path = new("--triangle");

    public TriangleFileSource(Command command) => command.Options.Add(path);

    public string? ChosenBy(ParseResult parsed) => parsed.GetValue(path) is null ? null : path.Name;

    public Task<Book> ReadAsync(ParseResult parsed, Selection selection, DataNeeds needs, CancellationToken cancellation) =>
        throw new NotImplementedException();
}
