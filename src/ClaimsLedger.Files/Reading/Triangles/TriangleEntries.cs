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

    public ChunkedList<TriangleEntry> All { get; } = [];

    /// <exception cref="RefusalException">A row is malformed or lacks a label, or the file has no value.</exception>
    public static TriangleEntries Read(FileTable table, TriangleLayout layout, ICollection<Note> notes, CancellationToken cancellation)
    {
        var entries = new TriangleEntries(table, layout);
        int[] ages = layout.IsWide
            ? Array.ConvertAll(layout.ValueColumns, at => entries.Developments.IndexOf(table.Headers[at], table.HeaderRow, at))
            : [];
        var passedOver = new List<long>();
        using (var rows = table.ReadRows())
        {
            while (rows.Read())
            {
                cancellation.ThrowIfCancellationRequested();
                if (!entries.TryAdd(rows, ages))
                    passedOver.Add(rows.Number);
            }
        }

        if (passedOver is [var first, ..])
        {
            notes.Add(
                Note.Of(
                    NoteCode.TotalRows, $"{table.File.Name}: passed over {passedOver.Count} total or remark row(s), from row {first}."));
        }

        entries.Amounts.Settle(notes);
        return entries.All.Any(entries.IsKnown)
            ? entries
            : throw table.File.Refuse(RefusalCode.EmptyTriangle, "it has no cell with a value.");
    }

    /// <summary>Some measure has a value in this cell.</summary>
    public bool IsKnown(TriangleEntry entry)
    {
        for (var measure = 0; measure < Layout.Measures.Length; measure++)
        {
            if (Amounts.IsKnown(entry.Amount + measure))
                return true;
        }

        return false;
    }

    /// <summary>False for a total, or a line of text such as a source.</summary>
    private bool TryAdd(RowReader row, int[] ages)
    {
        var originText = row[Layout.Origin].Text;
        var ageText = Layout.Development is { } ageColumn ? row[ageColumn].Text : default;
        var segmentText = Layout.Segment is { } segmentColumn ? row[segmentColumn].Text : default;
        if (SaysTotal(originText) || SaysTotal(ageText) || (SaysTotal(segmentText) && Header.Key(segmentText) is "total" or "grandtotal")
            || (!LooksLikeAPeriod(originText) && IsRemark(row.Keep(), originText)))
        {
            return false;
        }

        if (row.Fault is { } fault)
            throw Table.Refuse(RefusalCode.BadRow, row.Number, null, fault);
        if (Amounts.Count > MostCells)
            throw FileLimits.Past(Table.File.Name, $"it has more than the limit of {MostCells:N0} cells");

        var segment = Layout.Segment is { } named ? Segments.IndexOf(segmentText, row.Number, named) : 0;
        var (origin, exposure) = (Origins.IndexOf(originText, row.Number, Layout.Origin), Amounts.Count);
        if (Layout.Exposure is { } premium)
            Amounts.Add(row[premium], row.Number, premium);
        if (Layout.Development is { } age)
            All.Add(new(segment, origin, Developments.IndexOf(ageText, row.Number, age), Amounts.Count, exposure, (int)row.Number));
        for (var i = 0; i < Layout.ValueColumns.Length; i++)
        {
            if (Layout.IsWide)
                All.Add(new(segment, origin, ages[i], Amounts.Count, exposure, (int)row.Number));
            Amounts.Add(row[Layout.ValueColumns[i]], row.Number, Layout.ValueColumns[i]);
        }

        return true;
    }

    private static bool LooksLikeAPeriod(ReadOnlySpan<char> text) => text is [.., >= '0' and <= '9'] and { Length: <= LongestLabel };

    private static bool SaysTotal(ReadOnlySpan<char> text) =>
        text.Length >= 5 && text.Contains("total", StringComparison.OrdinalIgnoreCase);

    private static bool IsRemark(TableRow row, ReadOnlySpan<char> origin) =>
        row.Filled.ToList() is [var only]
            ? only.Length > LongestLabel || origin.IsEmpty
            : row.LooksLikeTotal && !origin.ContainsAnyInRange('0', '9');
}
