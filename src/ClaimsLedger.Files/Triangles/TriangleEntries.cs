using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Files;

/// <summary>One cell as a file gives it, by the places of its labels.</summary>
/// <param name="Amount">The place of its first measure among the file's amounts. The other measures follow it.</param>
/// <param name="Exposure">The place of its row's exposure, if the file has that.</param>
internal readonly record struct TriangleEntry(int Segment, int Origin, int Development, int Amount, int Exposure, int Row);

/// <summary>A wide or long file as one list of cells, before anything is decided about its axes.</summary>
internal sealed class TriangleEntries
{
    public const int MostCells = 5_000_000;

    // Text that is longer than this and alone in its row is a remark, and not an origin without cells.
    private const int LongestLabel = 12;

    private TriangleEntries(FileTable table, TriangleLayout layout)
    {
        (Table, Layout) = (table, layout);
        (Segments, Origins, Developments, Amounts) = (new(table), new(table), new(table), new(table));
    }

    public FileTable Table { get; }

    public TriangleLayout Layout { get; }

    public Labels Segments { get; }

    public Labels Origins { get; }

    public Labels Developments { get; }

    public Amounts Amounts { get; }

    public List<TriangleEntry> All { get; } = [];

    /// <exception cref="RefusalException">A row is malformed or lacks a label, or the file has no value.</exception>
    public static TriangleEntries Read(FileTable table, TriangleLayout layout, ICollection<Note> notes, CancellationToken cancellation)
    {
        var entries = new TriangleEntries(table, layout);
        int[] columns = [.. layout.ValueColumns];
        int[] ages = layout.IsWide ? Array.ConvertAll(columns, at => entries.Developments.IndexOf(table.Headers[at], table.HeaderRow, at)) : [];
        var passedOver = new List<long>();
        using (var rows = table.ReadRows())
        {
            while (rows.Read())
            {
                cancellation.ThrowIfCancellationRequested();
                if (entries.IsAside(rows))
                    passedOver.Add(rows.Number);
                else
                    entries.Add(rows, columns, ages);
            }
        }

        if (passedOver is [var first, ..])
            notes.Add(Note.Of("total-rows", $"{table.File.Name}: {passedOver.Count} row(s) of totals or remarks were passed over, from row {first}."));
        entries.Amounts.Settle(notes);
        return entries.All.Exists(entries.IsKnown) ? entries : throw table.File.Refuse("empty-triangle", "it has no cell with a value.");
    }

    /// <summary>Some measure has a value in this cell.</summary>
    public bool IsKnown(TriangleEntry entry)
    {
        for (var measure = 0; measure < Layout.Measures.Count; measure++)
        {
            if (Amounts[entry.Amount + measure] is not null)
                return true;
        }

        return false;
    }

    /// <summary>A total, or a line of text such as a source. Most rows are cleared by their labels ending in a digit.</summary>
    private bool IsAside(RowReader row)
    {
        static bool EndsInDigit(Cell cell) => cell.Text is [.., >= '0' and <= '9'] and [not ('T' or 't'), ..] and { Length: <= LongestLabel };
        static bool SaysTotal(Cell cell) => !EndsInDigit(cell) && cell.Text.Contains("total", StringComparison.OrdinalIgnoreCase);

        var origin = row[Layout.Origin];
        if (SaysTotal(origin) || (Layout.Development is { } age && SaysTotal(row[age])))
            return true;
        if (Layout.Segment is { } segment && SaysTotal(row[segment]) && Header.Key(row[segment].Text) is "total" or "grandtotal")
            return true;
        if (EndsInDigit(origin))
            return false;
        var kept = row.Keep();
        return kept.Filled.ToList() is [var only]
            ? only.Length > LongestLabel || origin.IsBlank
            : kept.LooksLikeTotal && !origin.Text.ContainsAnyInRange('0', '9');
    }

    private void Add(RowReader row, int[] columns, int[] ages)
    {
        if (row.Fault is { } fault)
            throw Table.Refuse("bad-row", row.Number, null, fault);
        if (Amounts.Count > MostCells)
            throw FileLimits.Past(Table.File.Name, $"it has more than the limit of {MostCells:N0} cells");

        var segment = Layout.Segment is { } named ? Label(Segments, row, named, "segment") : 0;
        var origin = Label(Origins, row, Layout.Origin, "origin");
        var exposure = Amounts.Count;
        if (Layout.Exposure is { } premium)
            Amounts.Add(row[premium], row.Number, premium);
        if (Layout.Development is { } age)
            All.Add(new(segment, origin, Label(Developments, row, age, "development period"), Amounts.Count, exposure, (int)row.Number));
        for (var i = 0; i < columns.Length; i++)
        {
            if (Layout.IsWide)
                All.Add(new(segment, origin, ages[i], Amounts.Count, exposure, (int)row.Number));
            Amounts.Add(row[columns[i]], row.Number, columns[i]);
        }
    }

    private int Label(Labels labels, RowReader row, int column, string what) => row[column].Text is [_, ..] text
        ? labels.IndexOf(text, row.Number, column)
        : throw Table.Refuse("missing-label", row.Number, column, $"the row has no {what}.");
}
