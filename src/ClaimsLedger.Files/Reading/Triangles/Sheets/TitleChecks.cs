using System.Text.RegularExpressions;
using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Files;

/// <summary>Sets what a table's titles say against how it was read.</summary>
internal static partial class TitleChecks
{
    /// <exception cref="RefusalException">Its title says that it holds movements, and it would be read as totals.</exception>
    public static void RequireSameKind(TriangleTable source, TriangleReading reading)
    {
        var title = source.Titles.FirstOrDefault(title => MeasureWords.IsIncremental(title) is not null);
        if (title is not null && MeasureWords.IsIncremental(title) is true && !reading.Incremental)
        {
            throw source.Table.File.Refuse(
                RefusalCode.InvalidUsage,
                $"it is titled {Rejection.Quote(title)}, so give --incremental. If it holds totals so far, mend the title.");
        }
    }

    public static IEnumerable<Note> Notes(TriangleTable source, Triangle read)
    {
        var name = source.Table.File.Name;
        var title = source.Titles.FirstOrDefault(title => MeasureWords.Of(title).Length > 0);
        if (title is not null && source.Measure is { } measure && !MeasureWords.Of(title).Contains(measure))
            yield return new(NoteCode.TitleDiffers, $"{name} was read as {measure.Name()}, but is titled {Rejection.Quote(title)}.");

        var stated = source.Titles.Select(DateIn).FirstOrDefault(date => date is not null);
        if (stated is not { } date || read.AsOf is not { } asOf)
            yield break;
        var monthsEarly = YearMonth.Of(asOf) - YearMonth.Of(date);
        if (monthsEarly > 0 && monthsEarly < read.StepMonths)
        {
            yield return new(
                NoteCode.TitleDiffers,
                $"{name} is titled as at {date.ToIso()}, but its ages end on {asOf.ToIso()}. If the last diagonal is a part period, "
                + $"give --last-diagonal {YearMonth.Of(date).LastDay.ToIso()}. If the years end in that month, give --year-end.");
        }
    }

    private static DateOnly? DateIn(string title) =>
        DateText.TrySplit(AfterAt().Match(title).Value, out var parts)
        && (parts.TryResolve(DateOrder.Dmy, out var date) || parts.TryResolve(DateOrder.Mdy, out date))
            ? date.Date
            : null;

    [GeneratedRegex(@"(?<=\b(?:at|as of) )[^();]+", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex AfterAt();
}
