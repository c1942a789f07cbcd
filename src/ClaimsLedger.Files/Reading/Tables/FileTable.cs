using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using static System.FormattableString;

namespace ClaimsLedger.Files;

/// <summary>A file of any format as headers and rows of cells.</summary>
internal sealed class FileTable
{
    private const int SampledRows = 60;

    private readonly int width;

    private FileTable(InputFile file, ReadOptions options, TableFormat format, List<TableRow> sample, TableRow? header)
    {
        (File, Options, Format) = (file, options, format);
        HeaderRow = header?.Number ?? 0;
        Headers = format.Names ?? [.. Enumerable.Range(0, header!.Count).Select(column => header[column].ToString())];
        Titles = [.. sample.Where(row => row.Number < HeaderRow)];
        (Sample, HeaderLines) = (sample, [Headers]);

        // Some systems end every row but the header with a delimiter.
        var below = sample.FindAll(row => row.Number > HeaderRow && row.Count > 1);
        width = Headers.Count + (below.Count > 1 && below.TrueForAll(row => row.Count == Headers.Count + 1) ? 1 : 0);
    }

    public InputFile File { get; }

    public ReadOptions Options { get; }

    /// <summary>Trimmed. One may be empty, as in the corner of a triangle.</summary>
    public IReadOnlyList<string> Headers { get; private init; }

    /// <summary>The header as the file has it, in one row or two. A printed report repeats it on each page.</summary>
    public IReadOnlyList<IReadOnlyList<string>> HeaderLines { get; private init; }

    /// <summary>The first rows that are not blank.</summary>
    public IReadOnlyList<TableRow> Sample { get; }

    /// <summary>From 1. It is 0 where the format names its columns, as JSON and Parquet do.</summary>
    public long HeaderRow { get; }

    /// <summary>The rows above the header that are not blank.</summary>
    public IReadOnlyList<TableRow> Titles { get; private init; }

    /// <summary>Such as "CSV, UTF-8, semicolons".</summary>
    public string Description => Format.Description;

    /// <summary>What was assumed in reading the file, which a result should pass on.</summary>
    public IEnumerable<Note> Notes => Titles.Count == 0
        ? Format.Notes
        : Format.Notes.Append(
            Note.Of(NoteCode.TitleRows, $"{File.Name}: the header is row {HeaderRow}; above it, {TitleText} was passed over."));

    public TableFormat Format { get; }

    // Shown, because a title may say that the amounts are in thousands.
    private string TitleText => string.Join(", ", Titles.Take(4).Select(row => Rejection.Quote(string.Join(' ', row.Filled))));

    /// <param name="isKnownHeader">Helps to tell the header from title rows, and a workbook's data from its other sheets.</param>
    /// <exception cref="RefusalException">The file holds no table, or several.</exception>
    public static FileTable Open(InputFile file, ReadOptions options, Func<string, bool>? isKnownHeader = null) =>
        Open(file, options, TableFormat.Of(file, options), isKnownHeader ?? (_ => false));

    /// <summary>The same table under a header that is made of several rows.</summary>
    public FileTable WithHeader(IReadOnlyList<string> headers, IReadOnlyList<TableRow> lines) =>
        new(File, Options, Format, [.. Sample], lines[^1])
        {
            Headers = headers,
            HeaderLines = [.. lines.Select(line => Enumerable.Range(0, headers.Count).Select(column => line[column].ToString()).ToList())],
            Titles = [.. Sample.Where(row => row.Number < lines[0].Number)],
        };

    /// <summary>The rows below the header, without blank rows and repeated headers.</summary>
    public RowReader ReadRows() => new DataRows(this, Format.ReadRows(), width);

    /// <summary>All the rows of a small table, such as a triangle.</summary>
    /// <exception cref="RefusalException">A row is malformed, or there are more than <paramref name="limit"/>.</exception>
    public IReadOnlyList<TableRow> ReadAll(int limit)
    {
        var all = new List<TableRow>();
        using var rows = ReadRows();
        while (rows.Read())
        {
            if (rows.Fault is { } fault)
                throw Refuse(RefusalCode.BadRow, rows.Number, null, fault);
            if (all.Count == limit)
                throw FileLimits.Past(File.Name, $"it has more than the limit of {limit:N0} rows");
            all.Add(rows.Keep());
        }

        return all;
    }

    /// <summary>The column with this header: exactly, or else in any case and spacing.</summary>
    /// <exception cref="RefusalException">There is none, or there are two.</exception>
    public int ColumnOf(string header)
    {
        var key = Header.Key(header);
        var found = Where(text => text == header.Trim()) is [_, ..] exact
            ? exact
            : Where(text => key.Length > 0 && Header.Key(text) == key);
        return found switch
        {
            [var only] => only,
            [] => throw File.Refuse(
                RefusalCode.UnknownColumn, $"there is no column {Rejection.Quote(header)}. Its columns are {ListHeaders()}."),
            _ => throw File.Refuse(
                RefusalCode.AmbiguousColumn, $"{found.Length} columns are headed {Rejection.Quote(header)}. Rename all but one."),
        };

        int[] Where(Func<string, bool> matches) => [.. Enumerable.Range(0, Headers.Count).Where(column => matches(Headers[column]))];
    }

    public string ListHeaders() =>
        string.Join(", ", Headers.Take(40).Select(header => Rejection.Quote(header))) + (Headers.Count > 40 ? " and more" : "");

    /// <summary>A refusal that names the file, the row and, if one is at fault, the column.</summary>
    internal RefusalException Refuse(RefusalCode code, long row, int? column, string cause) => new(code, $"{Place(row, column)}: {cause}");

    /// <summary>Such as <c>claims.csv, row 7, column 'Paid'</c>.</summary>
    public string Place(long row, int? column) => Invariant($"{File.Name}, row {row}") + column switch
    {
        null => "",
        { } named when Headers.ElementAtOrDefault(named) is [_, ..] header => $", column {Rejection.Quote(header)}",
        { } unnamed => Invariant($", column {unnamed + 1}"),
    };

    public static FileTable Open(
        InputFile file, ReadOptions options, IReadOnlyList<TableFormat> formats, Func<string, bool> isKnownHeader)
    {
        var tables = formats.Select(format => Find(file, options, format, isKnownHeader)).OfType<FileTable>().ToList();
        if (tables.Count > 1)
            tables = tables.FindAll(table => table.Headers.Count(header => header.Length > 0) > 1) is [_, ..] wide ? wide : tables;
        if (tables.Count > 1 && tables.FindAll(table => table.Headers.Count(isKnownHeader) > 1) is [var known])
            return known;
        return tables switch
        {
            [var only] => only,
            [] => throw file.Refuse(
                RefusalCode.EmptyFile, options.HeaderRow is { } row ? Invariant($"row {row} holds no headers.") : "it is empty."),
            _ => throw file.Refuse(
                RefusalCode.SeveralSheets,
                $"it has several sheets. Choose one with --sheet: "
                + $"{string.Join(", ", tables.Select(table => Rejection.Quote(table.Format.Sheet)))}."),
        };
    }

    private static FileTable? Find(InputFile file, ReadOptions options, TableFormat format, Func<string, bool> isKnownHeader)
    {
        if (format.Names is { } names)
            return names.Count == 0 ? null : new FileTable(file, options, format, [], null);

        var sample = new List<TableRow>();
        using (var rows = format.ReadRows())
        {
            while (sample.Count < SampledRows && rows.Read())
            {
                if (rows.Number >= (options.HeaderRow ?? 0) && rows.Keep() is var row && row.Filled.Any())
                    sample.Add(row);
            }
        }

        var header = options.HeaderRow is { } given ? sample.Find(row => row.Number == given) : GuessHeader(sample, isKnownHeader);
        return header is null ? null : new FileTable(file, options, format, sample, header);
    }

    // A title fills a cell or two, and a header nearly as many as the fullest row.
    private static TableRow? GuessHeader(List<TableRow> sample, Func<string, bool> isKnownHeader)
    {
        if (sample.MaxBy(row => row.Filled.Count(isKnownHeader)) is not { } best)
            return null;
        if (best.Filled.Count(isKnownHeader) > 1)
            return best;
        var fullest = sample.Max(row => row.Filled.Count());
        return sample.Find(
            row => row.Filled.Count() is var filled && (3 * filled >= 2 * fullest || (filled == fullest - 1 && row[0].IsBlank)));
    }
}
