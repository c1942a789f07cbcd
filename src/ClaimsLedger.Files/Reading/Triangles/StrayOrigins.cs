using System.Text.RegularExpressions;
using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Files;

/// <summary>
/// Finds the rows that stand among the origins and are none: factors beneath a triangle, a sum of it, or its "prior" row.
/// </summary>
internal sealed partial class StrayOrigins(TriangleEntries entries)
{
    private readonly int[] strays =
        [.. Enumerable.Range(0, entries.Origins.Texts.Count).Where(i => !PeriodText.IsOrigin(entries.Origins.Texts[i]))];

    private IReadOnlyList<string> Labels => entries.Origins.Texts;

    private bool HasPeriods => strays.Length < Labels.Count;

    /// <summary>Those that are told by their labels and places. Each has the label to read it by, or null to pass it over.</summary>
    public Dictionary<string, string?> ByPlace(ICollection<Note> notes)
    {
        var mended = new Dictionary<string, string?>();
        if (strays.Length == 0)
            return mended;

        var rows = entries.All.GroupBy(entry => entry.Row).Select(row => new Row(row.Key, row.First(), row.Count(entries.IsKnown)))
            .ToList();
        var lastOrigins = rows.Where(row => !strays.Contains(row.First.Origin)).GroupBy(row => row.First.Segment)
            .ToDictionary(segment => segment.Key, segment => segment.Last());
        foreach (var own in rows.Where(row => strays.Contains(row.First.Origin)).GroupBy(row => Labels[row.First.Origin]))
        {
            if (entries.Layout.IsWide && (FooterWords().IsMatch(own.Key) || (!PeriodText.HasYear(own.Key) && own.All(IsBeneath))))
                mended[own.Key] = null;
            else if (HasPeriods && (PeriodText.IsPrior(own.Key) || (own.First() == rows[0] && SpanOfYears().IsMatch(own.Key))))
                mended[own.Key] = Prior(own.Key, own.First().First, notes);
        }

        return mended;

        // The next row of a triangle follows at once, and is no longer than the last. Such a row has a mistyped label.
        bool IsBeneath(Row row) => lastOrigins.GetValueOrDefault(row.First.Segment) is { } last
            && row.Number > last.Number
            && (row.Number > last.Number + 1 || row.Cells > last.Cells || row.Cells == 0);
    }

    /// <summary>One that is the sum of all the others, whatever its label. The amounts must have been settled.</summary>
    public Dictionary<string, string?> ByAmounts()
    {
        // A sum that is labelled like an origin shows by being the last row, and as long as the first.
        int CellsOf(int origin) => entries.All.Count(entry => entry.Origin == origin && entries.IsKnown(entry));
        var last = Labels.Count - 1;
        int[] suspects = entries.Layout.IsWide && last >= 3 && CellsOf(last) >= CellsOf(0) ? [.. strays.Union([last])] : strays;
        if (suspects.Length == 0 || Labels.Count < 3)
            return [];

        var cells = entries.All.Where(entries.IsKnown).GroupBy(entry => (entry.Segment, entry.Development))
            .Select(cell => cell.Select(entry => (entry.Origin, Amount: entries.Amounts[entry.Amount] ?? 0)).ToList()).ToList();

        bool IsSum(int origin)
        {
            var columns = cells.FindAll(column => column.Exists(cell => cell.Origin == origin));
            var pairs = columns.ConvertAll(column => (
                Own: column.Where(cell => cell.Origin == origin).Sum(cell => cell.Amount),
                Others: column.Where(cell => cell.Origin != origin).Sum(cell => cell.Amount),
                column.Count));
            return pairs.Count(pair => pair.Own != 0 && pair.Count > 2) >= 2
                && pairs.TrueForAll(pair => SubtotalSegments.Agree(pair.Own, pair.Others, pair.Count - 1));
        }

        return suspects.Where(IsSum).ToDictionary(origin => Labels[origin], _ => (string?)null);
    }

    /// <summary>
    /// A row that is one age longer than the first origin is the origin before it. Any other has ages that are not its own.
    /// </summary>
    private string? Prior(string label, TriangleEntry prior, ICollection<Note> notes)
    {
        // Under calendar periods a zero may be a year's own first cell. Under ages, zeros at the end only pad the row.
        var hasAges = entries.Developments.Texts.All(text => AgeText.Age(text) is not null);
        var lengths = entries.All.Where(entry => entry.Segment == prior.Segment && entries.IsKnown(entry)).GroupBy(entry => entry.Origin)
            .ToDictionary(row => row.Key, row => hasAges ? row.Reverse().SkipWhile(IsZero).Count() : row.Count());
        var (first, length) = lengths.Where(row => !strays.Contains(row.Key)).OrderByDescending(row => row.Value).FirstOrDefault();
        var isOneLonger = length > 0 && lengths.GetValueOrDefault(prior.Origin) == length + 1;
        if (isOneLonger && PeriodText.Shifted(Labels[first], -1) is { } before && !Labels.Contains(before))
        {
            notes.Add(new(NoteCode.PriorRow, $"{entries.Table.File.Name}: {Rejection.Quote(label)} was read as the origin {before}."));
            return before;
        }

        notes.Add(new(
            NoteCode.PriorRow,
            $"{entries.Table.File.Name}: {Rejection.Quote(label)} mixes origins of many ages, and was passed over. "
            + "Nothing is reserved for those origins, and their payments are not in the total."));
        return null;

        bool IsZero(TriangleEntry entry) => !entries.Amounts.IsNonZero(entry.Amount);
    }

    [GeneratedRegex(
        @"\b(?:average|avg|mean|median|weighted|wtd|select(?:ed|ion)?|factors?|"
        + @"ldfs?|cdfs?|ata|ratios?|tail|ultimate|developed)\b|age.to.age|^(?:source|notes?)\b|^[*†‡]|^\([0-9a-z]\)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex FooterWords();

    [GeneratedRegex("^[0-9]{4} ?(?:-|–|to) ?[0-9]{4}$")]
    private static partial Regex SpanOfYears();

    private sealed record Row(int Number, TriangleEntry First, int Cells);
}
