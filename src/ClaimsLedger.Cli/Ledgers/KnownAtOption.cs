using System.CommandLine;
using ClaimsLedger.Store;

namespace ClaimsLedger.Cli;

/// <summary>The flag that turns the ledger's own clock back.</summary>
internal sealed class KnownAtOption
{
    public const string Flag = "--known-at";

    private readonly Option<string> knownAt = new(Flag)
    {
        Description = "Only the events that the ledger had by this position, timestamp or close",
        HelpName = "WHEN",
    };

    public KnownAtOption(Command command) => command.Options.Add(knownAt);

    public KnownAt? Read(ParseResult parsed) => parsed.GetValue(knownAt) is { } text ? KnownAt.Parse(text) : null;
}
