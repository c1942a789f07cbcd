using System.Text.RegularExpressions;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Files;

/// <summary>The date of a snapshot that has no column for it.</summary>
internal static partial class ExtractDates
{
    public const string FromName = "name";

    /// <summary>One flag cannot date several files, so with none they are dated by their names, if all of those have a date.</summary>
    /// <exception cref="RefusalException">The date that is given, or asked for from a name, is not there.</exception>
    public static IReadOnlyList<DateOnly?> Of(IReadOnlyList<InputFile> files, string? given)
    {
        if (given is not (null or FromName))
        {
            var date = Parse(given) ?? throw new RefusalException(
                RefusalCode.InvalidUsage,
                $"--extract-date is {Rejection.Quote(given)}, but must be a date such as 2024-03-31, or '{FromName}'.");
            return [.. files.Select(_ => date)];
        }

        var named = given is null && files.Count == 1 ? [null] : files.Select(InName).ToList();
        if (given is not null && named.IndexOf(null) is >= 0 and var undated)
        {
            throw files[undated].Refuse(
                RefusalCode.InvalidUsage, "its name does not hold one date, such as 2024-03-31, 20240331 or 2024-03.");
        }

        return named.Contains(null) ? new DateOnly?[files.Count] : named;
    }

    private static DateOnly? InName(InputFile file) =>
        Dates().Matches(Path.GetFileName(file.Name)) is [var only] ? Parse(only.Value.Replace('_', '-')) : null;

    private static DateOnly? Parse(string text) =>
        DateForm.Plain.TryRead(new Cell(text), out var date) && date.Date >= EventLimits.EarliestDate && date.End <= EventLimits.LatestDate
            ? date.End
            : null;

    [GeneratedRegex("(?<![0-9])(19|20)[0-9]{2}([-_.]?)[01][0-9](\\2[0-3][0-9])?(?![0-9])")]
    private static partial Regex Dates();
}
