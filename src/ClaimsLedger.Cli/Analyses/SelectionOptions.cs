using System.CommandLine;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Cli;

/// <summary>The flags that choose the claims and the valuation date.</summary>
internal sealed class SelectionOptions
{
    private readonly Option<string> asOf = AsOfOption();
    private readonly Option<string> segment = new("--segment") { Description = "Only this segment", HelpName = "NAME" };
    private readonly Option<string> currency = new("--currency") { Description = "Only this currency", HelpName = "CODE" };
    private readonly Option<string[]> where = new("--where") { Description = "Only claims with this attribute", HelpName = "KEY=VALUE" };

    /// <summary>A command that already has an <c>--as-of</c>, with a meaning of its own, gets no second one.</summary>
    public SelectionOptions(Command command)
    {
        if (command.Options.All(option => option.Name != asOf.Name))
            command.Options.Add(asOf);
        foreach (var option in (Option[])[segment, currency, where])
            command.Options.Add(option);
    }

    public static Option<string> AsOfOption() => new("--as-of")
    {
        Description = "The valuation date [default: the end of the newest event's month, or today if that is earlier]",
        HelpName = "DATE",
    };

    public Selection Read(ParseResult parsed) =>
        Selection.Parse(parsed.GetValue(asOf), parsed.GetValue(segment), parsed.GetValue(currency), parsed.GetValue(where) ?? []);
}
