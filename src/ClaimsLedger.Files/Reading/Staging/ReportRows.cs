using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using static System.FormattableString;

namespace ClaimsLedger.Files;

/// <summary>
/// Tells a report's totals, group headings and closing remarks from bad rows. It is only asked about rows that could not be read, so
/// a claim in a segment called "Total" is never lost. A total must tie to the rows since an earlier total or heading, or to them all.
/// </summary>
internal sealed class ReportRows
{
    private const int MostBreaks = 2_000;

    private readonly ClaimFile file;
    private readonly ColumnReader[] money;
    private readonly decimal[] sums;

    // The sums as they stood at the start, and at each total or heading since.
    private readonly List<(decimal[] Sums, long Rows)> breaks;
    private readonly List<(TableRow Row, decimal[] Sums, long Rows)> untied = [];
    private readonly List<long> headings = [];
    private (long Count, long First) passed;
    private long rows;
    private int closingRemarks;

    public ReportRows(ClaimFile file)
    {
        this.file = file;
        money = [.. file.Columns.Where(reader => reader.Column.Field.IsMoney())];
        sums = new decimal[money.Length];
        breaks = [([.. sums], 0)];
    }

    /// <summary>That of a heading such as "Currency: USD", for the rows under it.</summary>
    public string? Currency { get; private set; }

    public string? Segment { get; private set; }

    public void AddData(RowReader row)
    {
        foreach (var (i, reader) in money.Index())
        {
            if (reader.Numbers.TryRead(row[reader.Column.Index], out var amount) && Math.Abs(amount) <= EventLimits.Amount)
                sums[i] += amount;
        }

        (rows, closingRemarks) = (rows + 1, 0);
    }

    public bool TryPass(TableRow row)
    {
        if (file.Columns.Any(reader => IsData(reader, row[reader.Column.Index])))
            return false;

        // A row of units under the header. One of scales, such as "000s", stays a bad row.
        if (rows == 0 && row.Filled.Count() > 1 && row.Filled.All(IsUnit))
            return row.Fault is null;

        var stated = Stated(row);
        if (stated.Count > 0 && !row.LooksLikeTotal && NamesPart(row))
            return false;

        var ties = stated.Count > 0 && breaks.Exists(since => Ties(stated, since, (sums, rows)));
        if (row.LooksLikeTotal || ties || (stated.Count > 0 && stated.Count == row.Filled.Count() && stated.Count > 1))
        {
            if (!ties && stated.Count > 0)
                untied.Add((row, [.. sums], rows));
            passed = (passed.Count + 1, passed.Count == 0 ? row.Number : passed.First);
        }
        else if (stated.Count > 0 || file.Format.Names is not null || !TryTakeHeading(row))
        {
            return false;
        }

        Break();
        return true;
    }

    /// <summary>The totals that tie neither to the rows above them, nor to those below.</summary>
    public IEnumerable<BadRow> UntiedTotals()
    {
        Break();
        foreach (var (row, before, count) in untied)
        {
            var stated = Stated(row);
            if (breaks.Exists(until => until.Rows > count && Ties(stated, (before, count), until)))
                continue;
            var since = breaks.FindLast(start => start.Rows < count) is { Sums: not null } last ? last.Sums : new decimal[money.Length];
            var (i, total) = stated.Find(one => !IsNear(one.Total, before[one.Place] - since[one.Place], count));
            var sum = Math.Abs(total - before[i]) < Math.Abs(total - (before[i] - since[i])) ? before[i] : before[i] - since[i];
            yield return file.BadRow(
                row.Number,
                money[i].Column.Index,
                RefusalCode.DoesNotTie.Name(),
                Invariant($"the total is {total:#,0.00##}, but the rows add up to {sum:#,0.00##}."));
        }
    }

    public IEnumerable<Note> Notes()
    {
        var name = file.Input.Name;
        if (passed.Count > 0)
            yield return Note.Of(NoteCode.TotalRows, $"{name}: {passed.Count:N0} total row(s) were passed over, from row {passed.First}.");
        if (headings.Count > closingRemarks)
        {
            yield return Note.Of(
                NoteCode.GroupHeadings,
                $"{name}: {headings.Count - closingRemarks:N0} heading(s) were passed over, from row {headings[0]}.");
        }

        if (closingRemarks > 0)
        {
            yield return Note.Of(
                NoteCode.ClosingRemarks, $"{name}: the remarks at the end, from row {headings[^closingRemarks]}, were passed over.");
        }
    }

    // A report rounds its total, or each of its rows.
    private static bool IsNear(decimal stated, decimal sum, long rows)
    {
        var unit = stated.Scale == 0 ? 1 : stated.Scale == 1 ? 0.1m : 0.01m;
        return Math.Abs(stated - sum) <= unit / 2 * Math.Max(1, (int)Math.Sqrt(rows));
    }

    private static bool IsData(ColumnReader reader, Cell cell) =>
        reader.Column.Field.IsDate()
            ? reader.Dates.TryRead(cell, out var date) && date.Months == 1
            : reader.Column.Field == Field.Type && reader.Codes.TypeOf(cell.Text) is not null;

    private static bool Ties(List<(int Place, decimal Total)> stated, (decimal[] Sums, long Rows) from, (decimal[] Sums, long Rows) to) =>
        to.Rows > from.Rows && stated.TrueForAll(one => IsNear(one.Total, to.Sums[one.Place] - from.Sums[one.Place], to.Rows - from.Rows));

    private List<(int Place, decimal Total)> Stated(TableRow row)
    {
        var stated = new List<(int, decimal)>();
        foreach (var (i, reader) in money.Index())
        {
            // The levels in a file of transactions have no meaningful sum.
            var isSummable = file.Shape == FileShape.Snapshots
                || (reader.Column.Field is not (Field.Outstanding or Field.Incurred) && file.Layout!.Amounts == PaidAmounts.Incremental);
            const decimal Largest = 1_000 * EventLimits.Amount;
            if (isSummable && reader.Numbers.TryRead(row[reader.Column.Index], out var total) && Math.Abs(total) <= Largest)
                stated.Add((i, total));
        }

        return stated;
    }

    // A further claimant, under a claim's first row, may happen to have the same amounts as that row.
    private bool NamesPart(TableRow row) => rows - breaks[^1].Rows == 1 && file.Table!.Headers.Index()
        .Any(header => UnreadColumns.NamesPart(header.Item) && row[header.Index] is { IsBlank: false } cell && !IsTotal(cell));

    private static bool IsTotal(Cell cell) => cell.Text.Contains("total", StringComparison.OrdinalIgnoreCase);

    private void Break()
    {
        if (breaks[^1].Rows == rows)
            return;
        if (breaks.Count == MostBreaks)
            breaks.RemoveAt(1);
        breaks.Add(([.. sums], rows));
    }

    private static bool IsUnit(string text) => new Cell(text).IsDash || NumberText.IsCurrency(text.AsSpan().Trim("()[]"));

    // Unless it is a year or a quarter, a lone word with a digit in it is more likely a claim's number, on a row that has lost the rest.
    private bool TryTakeHeading(TableRow row)
    {
        var text = row.Filled.ToList() switch { [var only] => only, [[.., ':'] label, var value] => $"{label} {value}", _ => "" };
        var isWords = text.Any(char.IsLetter) && (text.AsSpan().ContainsAny(' ', ':') || (text.Length > 2 && !text.Any(char.IsAsciiDigit)));
        if (!isWords && !DateForm.TryReadPeriod(text, out _))
            return false;

        var (field, group) = text.Split(':', 2, StringSplitOptions.TrimEntries) is [var name, var named]
            ? (HeaderSynonyms.FieldOf(name), named)
            : (null, text);
        Currency = field == Field.Currency
            ? group.ToUpperInvariant()
            : text.Split(' ', ':', '(', ')').FirstOrDefault(CurrencyCodes.Has) ?? Currency;
        Segment = field == Field.Segment ? group : Segment;
        headings.Add(row.Number);
        closingRemarks++;
        return true;
    }
}
