using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Files;

/// <summary>
/// Several triangles under one header, each beneath a heading in the column of labels, as in a compact pivot table. The headings
/// become a column of their own.
/// </summary>
internal static class Outline
{
    /// <param name="rows">From the header.</param>
    /// <returns>Null unless the first row below the header is one of several headings.</returns>
    public static Rearrangement? Of(List<TableRow> rows)
    {
        var side = Enumerable.Range(0, rows[1].Count).First(column => !rows[1][column].IsBlank);
        var headings = Enumerable.Range(1, rows.Count - 2).Where(at => IsHeading(rows, at, side)).ToList();
        if (headings is not [1, _, ..])
            return null;

        var sections =
            headings.Zip(headings.Skip(1).Append(rows.Count), (at, end) => new Section(rows[at][side].ToString(), rows[(at + 1)..end]))
            .ToList();
        var areMeasures = sections.Exists(section => MeasureWords.Of(section.Heading).Length > 0);
        KeptCell key = new(areMeasures ? MeasureColumn.UsualHeader : TriangleFields.Segment);
        var what = $"the headings {Note.List(sections, section => Rejection.Quote(section.Heading))} were read as a column.";
        if (!sections.Exists(section => Rearrangement.Turned([rows[0], .. section.Rows]) is not null))
        {
            var body = sections.SelectMany(section => section.Rows.Select(row => (row.Number, Under(section, KeptCell.AllOf(row)))));
            return new([(rows[0].Number, [key, .. KeptCell.AllOf(rows[0])]), .. body], what);
        }

        var turned = sections.Select(section => (Section: section, Rearrangement.Turned([rows[0], .. section.Rows])?.Rows))
            .Where(one => one.Rows is not null).ToList();
        var ages = turned.Select(one => one.Rows![0].Cells).MaxBy(header => header.Length)!;
        KeptCell[][] lines = [[key, .. ages], .. turned.SelectMany(one => one.Rows!.Skip(1).Select(row => Under(one.Section, row.Cells)))];
        return turned.Count < 2
            ? null
            : new([.. lines.Select((cells, i) => (rows[0].Number + i, cells))], $"the origins are across the top, and {what}");
    }

    private static KeptCell[] Under(Section section, KeptCell[] cells) => [new(section.Heading), .. cells];

    /// <summary>A name above some periods, with no amounts or with their sum.</summary>
    private static bool IsHeading(List<TableRow> rows, int at, int side)
    {
        bool IsPeriod(TableRow row) =>
            row[side].ToString() is var label && (PeriodText.IsOrigin(label) || PeriodText.IsPrior(label) || AgeText.CanHeadAColumn(label));

        if (rows[at][side].IsBlank || IsPeriod(rows[at]) || !IsPeriod(rows[at + 1]))
            return false;
        var own = SheetRows.NumbersOf(rows[at], side + 1);
        var beneath = rows.Skip(at + 1).TakeWhile(IsPeriod).SelectMany(row => SheetRows.NumbersOf(row, side + 1)).ToList();
        return own.Count == 0 || Math.Abs(own.Sum() - beneath.Sum()) <= Math.Min(beneath.Count, Math.Abs(own.Sum()) / 50);
    }

    private sealed record Section(string Heading, List<TableRow> Rows);
}
