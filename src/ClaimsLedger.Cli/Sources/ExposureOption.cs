using System.CommandLine;
using ClaimsLedger.Files;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Cli;

/// <summary>The file of premium or other exposure, which serves beside any source of claims.</summary>
internal sealed class ExposureOption
{
    private readonly Option<string> exposure =
        new("--exposure") { Description = "A file of premium or other exposure by origin", HelpName = "FILE" };

    private readonly ReadingOptions reading;

    public ExposureOption(Command command)
    {
        command.Options.Add(exposure);
        reading = ReadingOptions.For(command);
    }

    public bool IsGiven(ParseResult parsed) => parsed.GetValue(exposure) is not null;

    /// <param name="basis">Its grain and year end say how the file's labels are read.</param>
    public Basis Amend(ParseResult parsed, Basis basis)
    {
        if (parsed.GetValue(exposure) is not { } path)
            return basis;

        // The table itself is taken too, as a basis holds it.
        if (path.TrimStart().StartsWith('{') && !File.Exists(path))
            return basis.With(ExposureTable.Assumption.Name, path);

        var notes = new List<Note>();
        using var file = InputFile.Open(path);
        var how = new TriangleReading { Options = reading.Read(parsed), Columns = reading.Columns(parsed), Basis = basis };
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
}
