using System.CommandLine;
using ClaimsLedger.Files;

namespace ClaimsLedger.Cli;

/// <summary>The flags that say what a claim file means. <c>import</c> and <c>--events</c> share them, and each overrides the map.</summary>
internal sealed class ClaimFileOptions
{
    private readonly ReadingOptions reading;
    private readonly Option<string> map = new("--map") { Description = "A JSON file of columns, codes and filters", HelpName = "FILE" };
    private readonly Option<string> source = new("--source") { Description = "The system that the rows came from", HelpName = "NAME" };
    private readonly Option<string> prefix = new("--claim-prefix") { Description = "Put this before each claim's id", HelpName = "TEXT" };
    private readonly Option<string> extractDate = new("--extract-date")
    {
        Description = "The day on which a file of one row a claim was taken, or 'name' for the date in its name",
        HelpName = "DATE",
    };

    private readonly Option<FileShape?> shape = new("--shape")
    {
        Description = "What a row is [default: from the columns]",
        HelpName = "events|transactions|snapshots",
    };

    private readonly Option<PaidAmounts?> amounts = new("--amounts")
    {
        Description = "How transactions state what is paid",
        HelpName = "incremental|cumulative",
    };

    private readonly Option<bool?> erodes = new("--erodes")
    {
        Description = "Whether a payment lowers the estimate by itself [default: true]",
        HelpName = "true|false",
        Arity = ArgumentArity.ExactlyOne,
    };

    private readonly Option<bool> skipBadRows = new("--skip-bad-rows") { Description = "Take the other rows of a file that has bad ones" };

    public ClaimFileOptions(Command command)
    {
        foreach (var option in All)
            command.Options.Add(option);
        reading = ReadingOptions.For(command);
    }

    private Option[] All => [map, source, prefix, extractDate, shape, amounts, erodes, skipBadRows];

    /// <summary>The first of these flags that was given, or null.</summary>
    public string? FirstGiven(ParseResult parsed) => All.FirstGiven(parsed);

    public bool SkipsBadRows(ParseResult parsed) => parsed.GetValue(skipBadRows);

    public FileMap Map(ParseResult parsed)
    {
        var saved = parsed.GetValue(map) is { } path ? FileMapJson.Read(path) : FileMap.Detect;
        return saved.WithColumns(reading.Columns(parsed)) with
        {
            Source = parsed.GetValue(source) ?? saved.Source,
            ClaimPrefix = parsed.GetValue(prefix) ?? saved.ClaimPrefix,
            ExtractDate = parsed.GetValue(extractDate) ?? saved.ExtractDate,
            Shape = parsed.GetValue(shape) ?? saved.Shape,
            Amounts = parsed.GetValue(amounts) ?? saved.Amounts,
            Erodes = parsed.GetValue(erodes) ?? saved.Erodes,
            Reading = reading.Read(parsed).Or(saved.Reading),
        };
    }
}
