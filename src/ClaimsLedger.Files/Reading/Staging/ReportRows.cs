using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Files;

/// <summary>
/// Tells a report's total rows and closing remarks from bad rows. It is only asked about rows that could not be read, so
/// a claim in a segment called "Total" is never lost. A total that does not agree with the rows above it is pointed out.
/// </summary>
internal sealed class ReportRows(ClaimFile file)
{
    private readonly ColumnReader[] money = [.. file.Columns.Where(reader => reader.Column.Field.IsMoney())];
    private readonly decimal[] sums = new decimal[file.Columns.Count];
    private readonly decimal[] sumsAtLastTotal = new decimal[file.Columns.Count];
    private readonly List<BadRow> remarks = [];
    private (long Count, long First) passed;
    private Note? disagreement;

    /// <returns>Rows that looked like closing remarks, and are bad rows after all, since this row of data follows them.</returns>
    public IReadOnlyList<BadRow> AddData(RowReader row)
    {
        foreach (var (i, reader) in money.Index())
        {
            if (reader.Numbers.TryRead(row[reader.Column.Index], out var amount) && Math.Abs(amount) <= EventLimits.Amount)
                sums[i] += amount;
        }

        BadRow[] notRemarks = [.. remarks];
        remarks.Clear();
        return notRemarks;
    }

    public bool TryPass(TableRow row, BadRow fault)
    {
        if (file.Columns.Any(reader => IsData(reader, row[reader.Column.Index])))
            return false;

        // A row of units under the header. One of scales, such as "000s", stays a bad row.
        if (file.Profile.Rows == 0 && row.Filled.All(text => new Cell(text).IsDash || NumberText.IsCurrency(text.AsSpan().Trim("()[]"))))
            return row.Fault is null;

        var totals = new List<(ColumnReader Reader, decimal Stated, decimal Sum, bool Agrees)>();
        foreach (var (i, reader) in money.Index())
        {
            if (reader.Numbers.TryRead(row[reader.Column.Index], out var stated) && Math.Abs(stated) <= 1_000 * EventLimits.Amount)
                totals.Add((reader, stated, sums[i], IsNear(stated, sums[i]) || IsNear(stated, sums[i] - sumsAtLastTotal[i])));
        }

        var isBareTotal = totals.Count > 0 && totals.Count == row.Filled.Count() && totals.TrueForAll(total => total.Agrees);
        if (row.LooksLikeTotal || isBareTotal)
        {
            if (totals.Find(total => !total.Agrees) is { Reader: not null } wrong)
            {
                var place = file.Table!.Place(row.Number, wrong.Reader.Column.Index);
                disagreement ??= Note.Of(
                    NoteCode.TotalDisagrees,
                    $"{place}: the total is {wrong.Stated:#,0.00##}, but the rows add up to {wrong.Sum:#,0.00##}.");
            }

            sums.CopyTo(sumsAtLastTotal, 0);
            passed = (passed.Count + 1, passed.Count == 0 ? row.Number : passed.First);
            return true;
        }

        var isRemark = file.Format.Names is null && file.Profile.Rows > 0 && remarks.Count < 20 && totals.Count == 0
            && row.Filled.ToList() is [var text] && text.Contains(' ') && text.Any(char.IsLetter);
        if (isRemark)
            remarks.Add(fault);
        return isRemark;
    }

    public IEnumerable<Note> Notes()
    {
        if (passed.Count > 0)
        {
            yield return Note.Of(
                NoteCode.TotalRows, $"{file.Input.Name}: {passed.Count:N0} total row(s) were passed over, from row {passed.First}.");
        }

        if (disagreement is not null)
            yield return disagreement;
        if (remarks is [var first, ..])
        {
            yield return Note.Of(
                NoteCode.ClosingRemarks, $"{file.Input.Name}: the remarks at the end, from row {first.Row}, were passed over.");
        }
    }

    // A report rounds its total.
    private static bool IsNear(decimal stated, decimal sum) =>
        decimal.Round(sum, Math.Min((int)stated.Scale, 2)) == decimal.Round(stated, 2);

    private static bool IsData(ColumnReader reader, Cell cell) =>
        reader.Column.Field.IsDate()
            ? reader.Dates.TryRead(cell, out _)
            : reader.Column.Field == Field.Type && reader.Codes.TypeOf(cell.Text) is not null;
}
