using System.CommandLine;
using ClaimsLedger.Files;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Cli;

/// <summary>The files of premium or other exposure and of a benchmark pattern, which serve beside any source of claims.</summary>
internal sealed class ExposureOption
{
    private readonly Option<string> exposure =
        new("--exposure") { Description = "A file of premium or other exposure by origin", HelpName = "FILE" };

    private readonly Option<string> pattern =
        new("--pattern") { Description = "A file of a benchmark pattern, to use in place of the triangle's own", HelpName = "FILE" };

    private readonly ReadingOptions reading;

    public ExposureOption(Command command)
    {
        command.Options.Add(exposure);
        command.Options.Add(pattern);
        reading = ReadingOptions.For(command);
    }

    public bool IsGiven(ParseResult parsed) => (parsed.GetValue(exposure) ?? parsed.GetValue(pattern)) is not null;

    /// <param name="basis">Its grain and year end say how the file's labels are read.</param>
    public Basis Amend(ParseResult parsed, Basis basis)
    {
        basis = WithPattern(parsed, basis);
        if (parsed.GetValue(exposure) is not { } path)
            return basis;

        if (IsJson(path))
            return basis.With(ExposureTable.Assumption.Name, path);

        var notes = new List<Note>();
        using var file = InputFile.Open(path);
        var how = new TriangleReading
        {
            Options = reading.Read(parsed),
            Columns = reading.Columns(parsed),
            Where = WhereOf(parsed),
            Basis = basis,
        };
        var table = ExposureFile.Read(file, how, notes);
        notes.ForEach(note => Terminal.Say($"Note: {note.Message}"));
        return basis.With(ExposureTable.Assumption, table);
    }

    /// <summary>For a command that reads no other file.</summary>
    public Basis AmendAlone(ParseResult parsed, Basis basis)
    {
        if (!IsGiven(parsed))
            reading.RequireNone(parsed, "Give --exposure FILE, or leave it out.");
        return Amend(parsed, basis);
    }

    // The table itself is taken too, as a basis holds it.
    private static bool IsJson(string path) => path.TrimStart().StartsWith('{') && !File.Exists(path);

    private static Claims.ClaimAttributes WhereOf(ParseResult parsed)
    {
        var where = parsed.CommandResult.Command.Options.OfType<Option<string[]>>().FirstOrDefault(option => option.Name == "--where");
        return Selection.Parse(null, null, null, (where is null ? null : parsed.GetValue(where)) ?? []).Where;
    }

    private Basis WithPattern(ParseResult parsed, Basis basis)
    {
        if (parsed.GetValue(pattern) is not { } path)
            return basis;
        if (IsJson(path))
            return basis.With(BenchmarkPattern.Assumption.Name, path);

        // The sheet and the header row that were given are those of the triangles.
        using var file = InputFile.Open(path);
        return basis.With(
            BenchmarkPattern.Assumption.Name, PatternFile.Read(file, reading.Read(parsed) with { Sheet = null, HeaderRow = null }));
    }
}
