using System.CommandLine;
using System.Runtime.CompilerServices;
using ClaimsLedger.Claims;
using ClaimsLedger.Files;

namespace ClaimsLedger.Cli;

/// <summary>The flags that say how any file is read, whether it holds claims or triangles.</summary>
internal sealed class ReadingOptions
{
    private static readonly ConditionalWeakTable<Command, ReadingOptions> Added = [];

    private readonly Option<string[]> columns = new("--column")
    {
        Description = "The column that holds a field; may be repeated",
        HelpName = "FIELD=HEADER",
    };

    private readonly Option<string> sheet = new("--sheet") { Description = "The workbook's sheet, by name or number", HelpName = "NAME" };
    private readonly Option<string> encoding =
        new("--encoding") { Description = "Such as windows-1250 [default: detected]", HelpName = "NAME" };
    private readonly Option<string> delimiter =
        new("--delimiter") { Description = "One character, or tab [default: detected]", HelpName = "CHAR" };
    private readonly Option<int?> headerRow =
        new("--header-row") { Description = "The row of the headers [default: detected]", HelpName = "N" };
    private readonly Option<DateOrder?> dateOrder = new("--date-order") { Description = "How to read 01/02/03", HelpName = "dmy|mdy|ymd" };
    private readonly Option<DecimalMark?> mark = new("--decimal") { Description = "The decimal mark in 1.234", HelpName = "point|comma" };

    private ReadingOptions(Command command)
    {
        foreach (var option in All)
            command.Options.Add(option);
    }

    private Option[] All => [columns, sheet, encoding, delimiter, headerRow, dateOrder, mark];

    /// <summary>The command's one set of these flags, which its sources share.</summary>
    public static ReadingOptions For(Command command) => Added.GetValue(command, _ => new ReadingOptions(command));

    /// <exception cref="RefusalException">One of these flags is given, though there is no file to read.</exception>
    public void RequireNone(ParseResult parsed, string advice)
    {
        if (All.FirstGiven(parsed) is { } flag)
            throw new RefusalException(RefusalCode.InvalidUsage, $"{flag} says how to read a file, but none is given. {advice}");
    }

    public ReadOptions Read(ParseResult parsed) => new()
    {
        Sheet = parsed.GetValue(sheet),
        Encoding = parsed.GetValue(encoding),
        Delimiter = parsed.GetValue(delimiter) is { } text ? ReadOptions.ParseDelimiter(text) : null,
        HeaderRow = parsed.GetValue(headerRow),
        DateOrder = parsed.GetValue(dateOrder),
        DecimalMark = parsed.GetValue(mark),
    };

    /// <summary>Each field's header. An empty header says that no column holds the field.</summary>
    public IReadOnlyDictionary<string, string> Columns(ParseResult parsed) => TriangleReading.ParseColumns(parsed.GetValue(columns) ?? []);
}
