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

    private readonly RowKeys keys;
    private readonly OriginCells origins;
    private readonly IReadOnlySet<long> workings;

    // The segment and the values that were asked for by name.
    private readonly HashSet<string?> asked;

    // What each stray origin is read as, or null if it is passed over.
    private readonly IReadOnlyDictionary<string, string?> mended;
    private readonly List<long> passedOver = [];

    // In a wide file, the rows without an origin. Each has a label of its own until it is known whether it is a footer.
    private readonly List<long> unlabelled = [];

    private TriangleEntries(
        TriangleTable source, TriangleLayout layout, TriangleReading reading, IReadOnlyDictionary<string, string?> mended)
    {
        (Table, Layout, Where, this.mended) = (source.Table, layout, source.Where, mended);
        IsListOfMovements = reading.Incremental && !layout.IsWide;
        (Segments, Amounts) = (new(Table), new(Table));
        Origins = Labels.OfPeriods(Table, layout.Origin, IsListOfMovements);
        Developments = Labels.OfPeriods(Table, layout.Development, IsListOfMovements);
        keys = new RowKeys(Table, layout.Segment, Where);
        origins = new OriginCells(Table, layout, keys.Columns);
        workings = source.Workings;
        asked = [.. Where.Select(condition => condition.Value), .. reading.Segment?.Split(RowKeys.Separator) ?? []];
    }

    public FileTable Table { get; }

    public TriangleLayout Layout { get; }

    public ClaimAttributes Where { get; }

    /// <summary>It is long and incremental, so it has no row for a period in which nothing moved.</summary>
    public bool IsListOfMovements { get; }

    public Labels Segments { get; }

    public Labels Origins { get; }

    public Labels Developments { get; }

    public Amounts Amounts { get; }

    public ChunkedList<TriangleEntry> All { get; } = [];

    /// <exception cref="RefusalException">A row is malformed or lacks a label, or the file has no value.</exception>
    public static TriangleEntries Read(
        TriangleTable source, TriangleLayout layout, TriangleReading reading, ICollection<Note> notes, CancellationToken cancellation)
    {
        TriangleEntries Pass(IEnumerable<KeyValuePair<string, string?>> mended) =>
            new TriangleEntries(source, layout, reading, mended.ToDictionary()).ReadRows(cancellation);

        // A stray row shows only beside the others, so a file that has one is read again without it.
        var entries = Pass([]);
        if (new StrayOrigins(entries).ByPlace(notes) is { Count: > 0 } footers)
            entries = Pass(footers);
        entries.Amounts.Settle(notes);
        if (new StrayOrigins(entries).ByAmounts() is { Count: > 0 } sums)
        {
            entries = Pass(entries.mended.Concat(sums));
            entries.Amounts.Settle([]);
        }

        var table = source.Table;
        if (entries.unlabelled is [var blank, ..])
            throw table.Refuse(RefusalCode.MissingLabel, blank, layout.Origin, "the cell is blank, so the row has no place in a triangle.");
        foreach (var note in entries.Notes())
            notes.Add(note);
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

    private IEnumerable<Note> Notes()
    {
        if (passedOver is [var first, ..])
        {
            yield return Note.Of(
                NoteCode.TotalRows, $"{Table.File.Name}: passed over {passedOver.Count} total, factor or remark row(s), from row {first}.");
        }

        if (Origins.AsWritten.FirstOrDefault(PeriodText.IncludesEarlier) is { } prior)
        {
            yield return new(
                NoteCode.PriorRow,
                $"{Table.File.Name}: {Rejection.Quote(prior)} was read as one origin. If it holds older ones too, its factors are too low: "
                + "leave them out with --exclude.");
        }
    }

    private TriangleEntries ReadRows(CancellationToken cancellation)
    {
        int[] ages = Layout.IsWide
            ? Array.ConvertAll(Layout.ValueColumns, at => Developments.IndexOf(Table.Headers[at], Table.HeaderRow, at))
            : [];
        using var rows = Table.ReadRows();
        while (rows.Read())
        {
            cancellation.ThrowIfCancellationRequested();
            if (IsHeading(rows))
                keys.Takes(rows);
            else if (workings.Contains(rows.Number) || IsTotalOrRemark(rows) || !TryAdd(rows, ages))
                passedOver.Add(rows.Number);
        }

        keys.RequireConditionsSeen();
        return this;
    }

    /// <summary>A pivot table in outline form gives a segment a row of its own.</summary>
    private bool IsHeading(RowReader row) => Layout is { IsWide: true, Segment: [var segment] } && segment < Layout.Origin
        && row[Layout.Origin].IsBlank && !row[segment].IsBlank && row.Keep().Filled.Count() == 1;

    private bool IsTotalOrRemark(RowReader row)
    {
        var origin = row[Layout.Origin].Text;
        foreach (var column in Layout.Segment)
        {
            // A pivot table's subtotal has no origin.
            if (SaysTotal(row[column].Text) && (origin.IsEmpty || Header.Key(row[column].Text) is "total" or "grandtotal"))
                return origin.IsEmpty || !asked.Contains(row[column].ToString()) || SaysTotal(origin);
        }

        return SaysTotal(origin)
            || (Layout.Development is { } age && SaysTotal(row[age].Text))
            || (!LooksLikeAPeriod(origin) && IsRemark(row.Keep(), origin));
    }

    /// <summary>False for a stray origin that is passed over.</summary>
    private bool TryAdd(RowReader row, int[] ages)
    {
        var written = origins.Of(row);
        var originText = written.Length > 0 ? written : FormattableString.Invariant($"(row {row.Number:N0})");
        if (mended.Count > 0 && mended.TryGetValue(Origins.Tidy(originText), out var label))
        {
            // A subtotal above its origins still names their segment.
            if (label is null && written.Length == 0 && Layout.Segment is [var key] && !row[key].IsBlank)
                keys.Takes(row);
            if (label is null)
                return false;
            originText = label;
        }

        if (row.Fault is { } fault)
            throw Table.Refuse(RefusalCode.BadRow, row.Number, null, fault);
        if (Amounts.Count > MostCells)
            throw FileLimits.Past(Table.File.Name, $"it has more than the limit of {MostCells:N0} cells");

        // A footer's blank keys are no sign of a pivot table.
        var isStray = Layout.IsWide && keys.AreBlankBelowLabels(row) && !PeriodText.IsOrigin(originText);
        if (!isStray && !keys.Takes(row))
            return true;
        if (written.Length == 0)
            unlabelled.Add(row.Number);

        var ageText = Layout.Development is { } ageColumn ? row[ageColumn].Text : default;
        var segment = Layout.Segment is [var named, ..] ? Segments.IndexOf(keys.Segment, row.Number, named) : 0;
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
