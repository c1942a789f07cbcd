using System.CommandLine;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Cli;

internal sealed class EventFileSource : IBookSource
{
    private readonly Option<string> path = new("--events");

    public EventFileSource(Command command) => command.Options.Add(path);

    public string? ChosenBy(ParseResult parsed) => parsed.GetValue(path) is null ? null : path.Name;

    public Task<Book> ReadAsync(ParseResult parsed, Selection selection, DataNeeds needs, CancellationToken cancellation) =>
        throw new NotImplementedException();
}
