using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Files;

/// <summary>A claim file with its format and its columns settled, before any row is staged.</summary>
/// <param name="Table">Null, with the rest, for JSON events that are taken to the letter.</param>
internal sealed record OpenedFile(
    InputFile Input, FileMap Map, TableFormat Format, FileTable? Table, ColumnLayout? Layout, UnreadColumns? Unread)
{
    public DateOnly? ExtractDate { get; init; }

    public bool IsOfSnapshots => Layout?.Shape == FileShape.Snapshots;
}

/// <summary>
/// Settles how each of some files is read. An option that suits only some of them goes to those, and one that suits none is named.
/// </summary>
internal sealed class FileOpener(FileMap map, CancellationToken cancellation)
{
    /// <summary>In the order of reading: a snapshot books only what the transactions leave, so those come first.</summary>
    /// <exception cref="RefusalException">A file cannot be read, or the map names a column or a file that is not there.</exception>
    public List<OpenedFile> Open(IReadOnlyList<InputFile> inputs)
    {
        if (map.Files.Keys.FirstOrDefault(pattern => !inputs.Any(input => FileMap.Names(pattern, input))) is { } stray)
        {
            throw new RefusalException(
                RefusalCode.InvalidMap,
                $"There are options for the file {Rejection.Quote(stray)}, but none has that name. "
                + Spelling.Advice(stray, inputs.Select(input => input.Name)));
        }

        var tables = inputs.Select(TableOf).ToList();
        var opened = tables.ConvertAll(file => file.Table is null ? file : WithLayout(file with { Map = Suited(file, tables) }));
        RequireCodedColumns(opened);
        return [.. ExtractDates.Date(opened).OrderBy(file => file.IsOfSnapshots).ThenBy(file => file.ExtractDate)];
    }

    public IEnumerable<Note> UnusedOptions(IReadOnlyList<OpenedFile> files)
    {
        (string Flag, bool IsGiven, Func<OpenedFile, bool> Uses)[] options =
        [
            ("--sheet", map.Reading.Sheet is not null, file => file.Format.Sheet is not null),
            ("--delimiter", map.Reading.Delimiter is not null, file => file.Format.Delimiter is not null),
            ("--encoding", map.Reading.Encoding is not null, file => file.Format is DelimitedText or FixedWidthText or JsonTable),
            ("--header-row", map.Reading.HeaderRow is not null, file => file.Format.Names is null),
            ("--time-zone",
                map.Reading.TimeZone is not null,
                file => file.Layout?.Columns.Any(column => file.Format.HoldsInstants(column.Index)) == true),
            ("--erodes", map.Erodes is not null, file => !file.IsOfSnapshots),
            ("--extract-date",
                map.ExtractDate is not null,
                file => file.Layout is { Shape: not FileShape.Events } layout && !layout.Has(Field.ExtractDate)),
            .. map.Ignore.Select(header => (
                Advice.Ignore(header),
                true,
                (Func<OpenedFile, bool>)(file => file.Table?.Headers.Any(own => Header.Key(own) == Header.Key(header)) == true))),
        ];
        var unused = options.Where(option => option.IsGiven && !files.Any(option.Uses)).Select(option => option.Flag).ToList();
        return unused.Count == 0
            ? []
            : [new(NoteCode.UnusedOption, $"Nothing in these files is of the kind that {string.Join(", ", unused)} is for.")];
    }

    private static bool Has(FileTable table, string expression)
    {
        var text = Header.Key(expression);
        return text.Length == 0 || table.Headers.Any(header => Header.Key(header) == text)
            || (ColumnLayout.IsSum(expression)
                && table.Headers.Select(header => Header.Key(header))
                    .Any(key => key.Length > 0 && text.Contains(key, StringComparison.Ordinal)));
    }

    // A header that no file has stays in each map, and is refused there with the file's own headers.
    private static FileMap Suited(OpenedFile file, List<OpenedFile> all)
    {
        bool Suits(string header) => Has(file.Table!, header) || !all.Exists(other => other.Table is { } table && Has(table, header));

        return file.Map with
        {
            Columns = file.Map.Columns.Where(column => Suits(column.Value)).ToDictionary(),
            Keep = file.Map.Keep.Where(rule => Suits(rule.Key)).ToDictionary(),
            Drop = file.Map.Drop.Where(rule => Suits(rule.Key)).ToDictionary(),
        };
    }

    private static void RequireCodedColumns(List<OpenedFile> files)
    {
        var coded = files.SelectMany(file => file.Layout?.Columns ?? []).Where(column => !column.Field.IsDate() && !column.Field.IsMoney())
            .Select(column => Header.Key(column.FieldName)).ToHashSet();
        foreach (var file in files)
        {
            if (file.Map.Codes.Keys.FirstOrDefault(field => !coded.Contains(Header.Key(field))) is { } stray)
            {
                throw file.Input.Refuse(
                    RefusalCode.InvalidMap,
                    $"the map has codes for {Rejection.Quote(stray)}, but no column of text is read as that field.");
            }
        }
    }

    private OpenedFile TableOf(InputFile input)
    {
        var own = map.For(input);
        var formats = TableFormat.Of(input, own.Reading);
        if (formats is [JsonTable json] && !own.NeedsTable && JsonEventStager.Suits(json))
            return new(input, own, json, null, null, null);

        var table = FileTable.Open(input, own.Reading, formats, IsKnown);
        var namesEveryColumn = own.Columns.Count > 0 && own.Columns.Values.All(header => Has(table, header)) && own.Shape is not null;
        table = namesEveryColumn && table.Headers.Distinct().Count() == table.Headers.Count
            ? table
            : ClaimTables.WithWholeHeader(table, IsKnown);
        return new(input, own, table.Format, table, null, null);

        bool IsKnown(string header) =>
            HeaderSynonyms.MayBeHeader(header)
                || own.Columns.Values.Any(named => named.Length > 0 && Header.Key(named) == Header.Key(header));
    }

    private OpenedFile WithLayout(OpenedFile file)
    {
        var layout = new ColumnLayout(file.Table!, file.Map);
        return file with { Layout = layout, Unread = new UnreadColumns(file.Table!, file.Map, layout, cancellation) };
    }
}
