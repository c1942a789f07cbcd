using System.CommandLine;
using ClaimsLedger.Claims;
using ClaimsLedger.Files;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Cli;

/// <summary>Claim files, folded in memory with no database.</summary>
internal sealed class EventFileSource : IBookSource
{
    private readonly Option<string[]> paths = new("--events")
    {
        Description = "Read these claim files, or - for standard input, and use no ledger; may be repeated",
        HelpName = "FILE",
    };

    private readonly ClaimFileOptions options;

    public EventFileSource(Command command)
    {
        // Where the command has an argument of its own, a word after the file is that.
        paths.AllowMultipleArgumentsPerToken = command.Arguments.Count == 0;
        command.Options.Add(paths);
        options = new ClaimFileOptions(command);
    }

    public static DateOnly Today => DateOnly.FromDateTime(TimeProvider.System.GetUtcNow().UtcDateTime);

    public string? ChosenBy(ParseResult parsed) => parsed.GetValue(paths) is [_, ..] ? paths.Name : options.FirstGiven(parsed);

    public Task<Book> ReadAsync(ParseResult parsed, Selection selection, Basis basis, DataNeeds needs, CancellationToken cancellation) =>
        ReadAsync(
            parsed, (files, progress) => Task.FromResult(files.ReadBook(selection, needs, Today, progress, cancellation)), cancellation);

    /// <summary>Reads the files once, as standard input demands, for work that looks at them more than once.</summary>
    public Task<T> ReadAsync<T>(ParseResult parsed, Func<ClaimFiles, IProgress<double>, Task<T>> take, CancellationToken cancellation)
    {
        if (parsed.GetValue(paths) is not [_, ..] given)
            throw new RefusalException(RefusalCode.InvalidUsage, $"{ChosenBy(parsed)} is for claim files. Give one with --events FILE.");
        if (given.FirstOrDefault(path => path.StartsWith("--", StringComparison.Ordinal) && !File.Exists(path)) is { } flag)
        {
            throw new RefusalException(
                RefusalCode.InvalidUsage, $"{Rejection.Quote(flag)} is not an option of '{parsed.CommandResult.Command.Name}'.");
        }

        var map = options.Map(parsed);
        return InputFiles.WithAsync(given, inputs => Terminal.WithProgressAsync("Reading", async progress =>
        {
            using var files = ClaimFiles.Read(inputs, map, options.SkipsBadRows(parsed), new ProgressPart(progress, 0, 0.5), cancellation);
            return await take(files, new ProgressPart(progress, 0.5, 1));
        }));
    }
}
