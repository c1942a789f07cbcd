using System.CommandLine;
using ClaimsLedger.Claims;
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
        Description = "Whether a row has its own period's payments, or the total to date",
        HelpName = "incremental|cumulative",
    };

    private readonly Option<bool?> erodes = new("--erodes")
    {
        Description = "Whether a payment lowers the estimate by itself [default: true]",
        HelpName = "true|false",
        Arity = ArgumentArity.ExactlyOne,
    };

    private readonly Option<string[]> ignore =
        new("--ignore") { Description = "A column that is rightly not read; may be repeated", HelpName = "HEADER" };

    private readonly Option<string[]> codes = new("--code")
    {
        Description = "What one of the file's codes means, such as status.R=open; may be repeated",
        HelpName = "FIELD.CODE=MEANING",
    };

    private readonly Option<int?> earliestLoss =
        new("--earliest-loss") { Description = "Take losses from this year on, however far before the rest", HelpName = "YEAR" };

    private readonly Option<string> timeZone =
        new("--time-zone") { Description = "The zone of a Parquet file's instants, such as Europe/Berlin", HelpName = "NAME" };

    private readonly Option<bool> skipBadRows = new("--skip-bad-rows") { Description = "Take the other rows of a file that has bad ones" };

    public ClaimFileOptions(Command command)
    {
        foreach (var option in All)
            command.Options.Add(option);
        reading = ReadingOptions.For(command);
    }

    private Option[] All => [map, source, prefix, extractDate, shape, amounts, erodes, ignore, codes, earliestLoss, timeZone, skipBadRows];

    /// <summary>The first of these flags that was given, or null.</summary>
    public string? FirstGiven(ParseResult parsed) => All.FirstGiven(parsed);

    public bool SkipsBadRows(ParseResult parsed) => parsed.GetValue(skipBadRows);

    public FileMap Map(ParseResult parsed)
    {
        var saved = parsed.GetValue(map) is { } path ? FileMapJson.Read(path) : FileMap.Detect;
        // FILE:FIELD=HEADER is for one file of several.
        var columns = reading.Columns(parsed)
            .GroupBy(column => column.Key.LastIndexOf(':') is > 0 and var at && !IsAttribute(column.Key) ? column.Key[..at] : "")
            .ToDictionary(
                file => file.Key,
                file => file.ToDictionary(column => column.Key[(file.Key is "" ? 0 : file.Key.Length + 1)..], column => column.Value));
        return saved.With(new FileMap
        {
            Columns = columns.GetValueOrDefault("", []),
            Files = columns.Where(file => file.Key is not "").ToDictionary(file => file.Key, file => new FileMap { Columns = file.Value }),
            Ignore = parsed.GetValue(ignore) ?? [],
            Codes = Codes(parsed.GetValue(codes) ?? []),
            Source = parsed.GetValue(source),
            ClaimPrefix = parsed.GetValue(prefix),
            ExtractDate = parsed.GetValue(extractDate),
            Shape = parsed.GetValue(shape),
            Amounts = parsed.GetValue(amounts),
            Erodes = parsed.GetValue(erodes),
            EarliestLoss = parsed.GetValue(earliestLoss),
            Reading = reading.Read(parsed) with { TimeZone = parsed.GetValue(timeZone) },
        });
    }

    private static bool IsAttribute(string field) => field.StartsWith("attributes.", StringComparison.OrdinalIgnoreCase);

    private static Dictionary<string, IReadOnlyDictionary<string, string>> Codes(string[] texts) => texts.Select(ParseCode)
        .GroupBy(code => code.Field)
        .ToDictionary(
            field => field.Key,
            IReadOnlyDictionary<string,
            string> (field) => field.Reverse().DistinctBy(code => code.Code).ToDictionary(code => code.Code, code => code.Meaning));

    private static (string Field, string Code, string Meaning) ParseCode(string text) =>
        text.LastIndexOf('=') is > 0 and var at && text[..at].Split('.', 2) is [var field, var code]
            ? (field, code, text[(at + 1)..])
            : throw new RefusalException(
                RefusalCode.InvalidUsage, $"--code is {Rejection.Quote(text)}, but must be FIELD.CODE=MEANING, such as status.R=open.");
}
