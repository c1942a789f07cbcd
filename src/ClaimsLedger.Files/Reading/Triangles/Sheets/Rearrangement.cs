using System.Globalization;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Files;

/// <summary>A table that is not laid out with origins down the side and ages across the top, set out again so that it is.</summary>
/// <param name="What">What was done, for a note.</param>
internal sealed record Rearrangement(List<(long Number, KeptCell[] Cells)> Rows, string What)
{
    private static readonly KeptCell Corner = new("origin");

    /// <param name="rows">From the first that is not a title.</param>
    /// <returns>Null if the table is in the usual form, or in none that is known.</returns>
    public static Rearrangement? Of(List<TableRow> rows) => rows.Count < 2 ? null : Turned(rows) ?? Labelled(rows);

    public Note ToNote(InputFile file, int rowsOfWorkings) =>
        new(NoteCode.Rearranged, $"{file.Name}: {What}{(rowsOfWorkings > 0 ? " Factors and other workings were passed over." : "")}");

    /// <summary>Origins across the top, as in the notes to published accounts. The table ends with its last age.</summary>
    public static Rearrangement? Turned(List<TableRow> rows)
    {
        var header = rows[0];
        var origins = Enumerable.Range(1, Math.Max(0, header.Count - 1)).Where(column => IsOriginHeader(header[column].ToString()))
            .ToList();
        if (origins.Count < 2)
            return null;
        var side = Enumerable.Range(0, origins[0]).LastOrDefault(column => rows.Skip(1).Take(3).Any(row => IsAge(row, column)));
        bool IsPremium(TableRow row) => TriangleFields.IsExposure(row[side].ToString());
        var ages = AgeRows([.. rows.Skip(1).SkipWhile(row => IsPremium(row) || !origins.Exists(at => SheetRows.IsNumber(row[at])))], side);
        var hasOtherLabels = Enumerable.Range(0, origins[0]).Any(column => column != side && ages.Exists(row => !row[column].IsBlank));
        if (ages.Count < 2 || hasOtherLabels || !RunsDownwards(header, ages, side, origins))
            return null;

        List<TableRow> turned = [.. ages, .. rows.Where(IsPremium).Take(1)];
        KeptCell AgeOf(TableRow row) => row == ages[0] && IsFirstOfAccounts(ages, side) ? Numbered(12) : KeptCell.Of(row[side]);
        KeptCell[] Across(int column) => [KeptCell.Of(header[column]), .. turned.Select(row => KeptCell.Of(row[column]))];
        return new(
            [(header.Number, [Corner, .. turned.Select(AgeOf)]), .. origins.Select((column, i) => (header.Number + 1 + i, Across(column)))],
            FormattableString.Invariant($"the origins are across the top, so rows {header.Number} to {ages[^1].Number} were turned round. ")
            + "Any rows below them were passed over.");
    }

    private static bool IsOriginHeader(string text) =>
        PeriodText.IsPrior(text) || (PeriodText.IsOrigin(text) && AgeText.Age(PeriodText.Bare(text)) is null);

    private static bool IsAge(TableRow row, int column) => AgeText.CanHeadAColumn(row[column].ToString());

    /// <summary>Whatever stands above "One year later" is the origin's own year.</summary>
    private static bool IsFirstOfAccounts(List<TableRow> rows, int side) =>
        rows.Count > 1 && AgeText.YearsLater(PeriodText.Bare(rows[1][side].ToString())) == 1;

    /// <summary>A row that carries on the triangle's steps is kept whatever its label, so that it is refused and not lost.</summary>
    private static List<TableRow> AgeRows(List<TableRow> rows, int side)
    {
        var count = rows.TakeWhile((row, at) => IsAge(row, side) || (at == 0 && IsFirstOfAccounts(rows, side))).Count();
        int AmountsIn(int at) => at < rows.Count ? SheetRows.NumbersOf(rows[at], side + 1).Count : 0;
        var carriesOn = count > 0 && AmountsIn(count) > 0 && AmountsIn(count) < AmountsIn(count - 1);
        return rows[..(carriesOn ? count + 1 : count)];
    }

    private static bool RunsDownwards(TableRow header, List<TableRow> rows, int side, List<int> origins)
    {
        var label = PeriodText.Bare(rows[0][side].ToString());
        if (IsFirstOfAccounts(rows, side) || AgeText.Age(label) is not null)
            return true;

        // With periods on both axes, no origin has an amount before it began.
        static bool HasAmount(TableRow row, int column) => SheetRows.IsAmount(row[column]);
        return label == PeriodText.Bare(header[origins[0]].ToString())
            && !origins.Skip(1).Any(column => HasAmount(rows[0], column))
            && rows.Skip(1).Any(row => HasAmount(row, origins[0]));
    }

    /// <summary>Numbers without a row of ages, a column of origins or either.</summary>
    private static Rearrangement? Labelled(List<TableRow> rows)
    {
        var width = rows.Max(row => row.Count);
        var left = Enumerable.Range(0, width).First(column => rows.Exists(row => !row[column].IsBlank));
        string[] TextsOf(TableRow row) =>
            [.. Enumerable.Range(left, width - left).Select(column => row[column].ToString()).TakeWhile(text => text.Length > 0)];
        int LengthOf(TableRow row) => Array.FindLastIndex(TextsOf(row), text => text.AsSpan().ContainsAnyInRange('1', '9')) + 1;

        var top = TextsOf(rows[0]);
        var hasAges = SheetRows.IsAxis(top);
        var body = rows[(hasAges ? 1 : 0)..];
        var hasOrigins = SheetRows.IsAxis([.. body.Select(row => row[left].ToString())]);
        var isAllNumbers = top.Length > 1 && top.Skip(hasOrigins ? 1 : 0).All(text => SheetRows.IsNumber(new Cell(text)));
        var narrows = LengthOf(body[^1]) < LengthOf(body[0]);
        if (!narrows || (hasAges ? hasOrigins : !isAllNumbers || SheetRows.IsAxis(top[1..])))
            return null;

        KeptCell[] CellsOf(TableRow row) => [.. Enumerable.Range(left, width - left).Select(column => KeptCell.Of(row[column]))];
        var ages = hasAges ? CellsOf(rows[0]) : Enumerable.Range(1, width - left - (hasOrigins ? 1 : 0)).Select(Numbered);
        return new(
            [
                (body[0].Number - 1, [Corner, .. ages]),
                .. body.Select((row, i) => (row.Number, hasOrigins ? CellsOf(row) : [Numbered(i + 1), .. CellsOf(row)])),
            ],
            $"it has no {(hasAges ? "origins" : hasOrigins ? "ages" : "origins or ages")}, so they were numbered from 1.");
    }

    private static KeptCell Numbered(int number) => new(number.ToString(CultureInfo.InvariantCulture));
}
