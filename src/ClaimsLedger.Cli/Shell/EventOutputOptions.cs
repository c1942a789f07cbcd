using System.CommandLine;
using ClaimsLedger.Files;

namespace ClaimsLedger.Cli;

/// <summary>Where a command writes events, and in what format.</summary>
internal sealed class EventOutputOptions
{
    private readonly Option<string> output = OutputFile.Flag("Write the events to this file; .gz compresses it");
    private readonly Option<string> format = new Option<string>("--format").AcceptOnlyFromAmong("csv", "jsonl", "json");
    private readonly EventFileFormat usual;

    public EventOutputOptions(Command command, EventFileFormat usual)
    {
        this.usual = usual;
        format.Description = $"CSV or JSON Lines [default: {(usual == EventFileFormat.Csv ? "csv" : "jsonl")}, or what --output ends in]";
        command.Options.Add(output);
        command.Options.Add(format);
    }

    public string? Path(ParseResult parsed) => parsed.GetValue(output);

    public EventFileFormat Format(ParseResult parsed) => parsed.GetValue(format) switch
    {
        null => EventWriter.FormatOf(Path(parsed)) ?? usual,
        "csv" => EventFileFormat.Csv,
        _ => EventFileFormat.JsonLines,
    };
}
