using System.Text.RegularExpressions;
using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Files;

/// <summary>The date of a snapshot that has no column for it.</summary>
internal static partial class ExtractDates
{
    public const string FromName = "name";

    /// <summary>One flag cannot date several extracts, so with none they are dated by their names, if all of those have a date.</summary>
    /// <exception cref="RefusalException">The date that is given, or asked for from a name, is not there.</exception>
    public static IEnumerable<OpenedFile> Date(IReadOnlyList<OpenedFile> files)
    {
        var extracts = files.Any(file => file.IsOfSnapshots) ? files.Where(file => file.IsOfSnapshots).ToList() : files;
        var namesTell = files.Count > 1 && extracts.All(file => InName(file.Input) is not null);
        return files.Select(file => file with { ExtractDate = DateOf(file) });

        DateOnly? DateOf(OpenedFile file) => file.Map.ExtractDate switch
        {
            null => namesTell ? InName(file.Input) : null,
            FromName => InName(file.Input) ?? (extracts.Contains(file)
                ? throw file.Input.Refuse(
                    RefusalCode.InvalidUsage, "its name does not hold one date, such as 2024-03-31, 20240331 or 2024-03.")
                : null),
            var given => Parse(given) ?? throw new RefusalException(
                RefusalCode.InvalidUsage,
                $"--extract-date is {Rejection.Quote(given)}, but must be a date such as 2024-03-31, or '{FromName}'."),
        };
    }

    /// <summary>
    /// Dates a snapshot by its title, where nothing else does. The order of its dates is known only once it has been read.
    /// </summary>
    public static void TakeFromTitle(ClaimFile file)
    {
        if (file is not { Shape: FileShape.Snapshots, Table: { } table } || file.Layout!.Has(Field.ExtractDate))
            return;
        if (ClaimTables.DateInTitle(table, ColumnSurvey.Agreed(file.Columns.Select(reader => reader.Dates.Order))) is not { } date)
            return;

        var (name, taken) = (file.Input.Name, file.ExtractDate?.ToIso());
        if (taken is null)
            file.Notes.Add(new(NoteCode.TitleDate, $"{name}: the extract date, {date.ToIso()}, is from the title."));
        else if (file.ExtractDate != date)
            file.Notes.Add(new(NoteCode.TitleDate, $"{name}: the title has {date.ToIso()}, but {taken} is taken."));
        file.ExtractDate ??= date;
    }

    /// <summary>The earliest date that a ledger takes stands for a history that is whole.</summary>
    /// <exception cref="RefusalException">The map's date cannot be read.</exception>
    public static DateOnly? HistoryFrom(FileMap map) =>
        map.HistoryFrom is { } text ? Basis.Default.With(HistoryStart.Assumption.Name, text).Get(HistoryStart.Assumption) : null;

    private static DateOnly? InName(InputFile file) =>
        Dates().Matches(Path.GetFileName(file.Name)) is [var only] ? Parse(only.Value.Replace('_', '-')) : null;

    private static DateOnly? Parse(string text) =>
        DateForm.Plain.TryRead(new Cell(text), out var date) && date.Date >= EventLimits.EarliestDate && date.End <= EventLimits.LatestDate
            ? date.End
            : null;

    [GeneratedRegex("(?<![0-9])(19|20)[0-9]{2}([-_.]?)[01][0-9](\\2[0-3][0-9])?(?![0-9])")]
    private static partial Regex Dates();
}
