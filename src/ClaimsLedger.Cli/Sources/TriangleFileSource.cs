using System.CommandLine;
using ClaimsLedger.Claims;
using ClaimsLedger.Files;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Cli;

internal sealed class TriangleFileSource : IBookSource
{
    private readonly (Option<string> Flag, Measure? Measure)[] files =
    [
        (FileFlag("--triangle", "A long file of triangles: a row for each origin and development period"), null),
        (FileFlag("--paid", "A triangle file of paid amounts"), Measure.Paid),
        (FileFlag("--incurred", "A triangle file of paid plus case estimates"), Measure.Incurred),
        (FileFlag("--reported", "A triangle file of the number of claims reported"), Measure.Reported),
        (FileFlag("--finalised", "A triangle file of the number of claims finalised"), Measure.Finalised),
    ];

    private readonly Option<bool> incremental = new("--incremental") { Description = "The triangle files hold movements, not totals" };
    private readonly Option<bool> blankIsZero = new("--blank-is-zero") { Description = "With --incremental, a blank cell is no movement" };
    private readonly Option<string[]> ranges = new("--range")
    {
        Description = "Where a triangle stands on its sheet: B3:L13, Motor!B3:L13 or, for one of several files, paid=B3:L13",
        HelpName = "CELLS",
    };

    private readonly Option<string> lastDiagonal =
        new("--last-diagonal") { Description = "The date of a last diagonal that is short of a whole period", HelpName = "DATE" };

    private readonly ReadingOptions reading;

    public TriangleFileSource(Command command)
    {
        reading = ReadingOptions.For(command);
        foreach (var option in (Option[])[.. files.Select(file => file.Flag), incremental, blankIsZero, ranges, lastDiagonal])
            command.Options.Add(option);
    }

    public string? ChosenBy(ParseResult parsed) =>
        files.Select(file => file.Flag).Concat<Option>([incremental, blankIsZero, ranges, lastDiagonal])
            .FirstOrDefault(flag => parsed.GetResult(flag) is { Implicit: false })?.Name;

    public Task<Book> ReadAsync(ParseResult parsed, Selection selection, Basis basis, DataNeeds needs, CancellationToken cancellation)
    {
        var given = Array.FindAll(files, file => parsed.GetValue(file.Flag) is not null);
        if (given.Length == 0)
        {
            throw new RefusalException(
                RefusalCode.InvalidUsage, $"{ChosenBy(parsed)} is for triangle files. Give one, such as --paid FILE.");
        }

        return InputFiles.WithAsync(Array.ConvertAll(given, file => parsed.GetRequiredValue(file.Flag)), opened =>
        {
            TriangleInput[] inputs = [.. opened.Zip(given, (input, file) => new TriangleInput(input, file.Measure))];
            return Task.FromResult(TriangleFiles.Read(inputs, Reading(parsed, basis), selection, cancellation));
        });
    }

    private static Option<string> FileFlag(string name, string description) => new(name) { Description = description, HelpName = "FILE" };

    private TriangleReading Reading(ParseResult parsed, Basis basis) => new()
    {
        Options = reading.Read(parsed),
        Columns = reading.Columns(parsed),
        Incremental = parsed.GetValue(incremental),
        BlankIsZero = parsed.GetValue(blankIsZero),
        Ranges = parsed.GetValue(ranges) ?? [],
        LastDiagonal = parsed.GetValue(lastDiagonal) is { } date ? Selection.ParseDate(date, lastDiagonal.Name) : null,
        Basis = basis,
    };
}
