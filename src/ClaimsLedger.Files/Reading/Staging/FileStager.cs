using System.Buffers;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Files;

/// <summary>Reads claim files into a stage, each in the way that suits it.</summary>
internal sealed class FileStager(RowStage stage, BadRows badRows, FileMap map, CancellationToken cancellation)
{
    private readonly ArrayBufferWriter<byte> encoded = new();

    /// <summary>Every reading, by its index. Some may be abandoned.</summary>
    public List<ClaimFile> Files { get; } = [];

    public RowCodec Codec => stage.Codec;

    public BadRows BadRows => badRows;

    /// <summary>Takes the share of the file in hand that has been read.</summary>
    public Action<double>? Progress { get; set; }

    public void Stage(InputFile input, DateOnly? extractDate)
    {
        var formats = TableFormat.Of(input, map.Reading);
        if (formats is [JsonTable json] && !map.NeedsTable && JsonEventStager.Suits(json))
        {
            Files.Add(new ClaimFile(Files.Count, input, map, json, table: null, layout: null));
            JsonEventStager.Run(Files[^1], json, this);
            return;
        }

        var table = FileTable.Open(input, map.Reading, formats, IsKnownHeader);
        var layout = new ColumnLayout(table, map);
        RequireCodedColumns(input, layout);
        ClaimFile NewReading()
        {
            Files.Add(new ClaimFile(Files.Count, input, map, table.Format, table, layout) { ExtractDate = extractDate });
            return Files[^1];
        }

        var file = NewReading();
        if (PlainCsvStager.Suits(file))
        {
            if (new PlainCsvStager(file, (DelimitedText)table.Format, this).TryRun())
                return;
            file.IsAbandoned = true;
            file = NewReading();
        }

        ColumnSurvey.Run(file, cancellation);
        TableStager.Run(file, this);
    }

    public void Add(ClaimFile file, ReadOnlySpan<char> claimId, ClaimRow row)
    {
        var room = encoded.GetSpan(RowCodec.MostBytes(row));
        file.Profile.Add(Add(file, claimId, room[..stage.Codec.Write(row, room)]), row);
    }

    /// <param name="share">The share of the file that came before these rows.</param>
    public void Add(ClaimFile file, EncodedRows rows, double share)
    {
        cancellation.ThrowIfCancellationRequested();
        Progress?.Invoke(share);
        var rest = rows.Bytes;
        foreach (var (claimId, length) in rows.Rows)
        {
            Add(file, claimId, rest[..length]);
            rest = rest[length..];
        }

        file.Profile.Add(rows.Profile);
    }

    public void Reached(long row, IFilePass pass)
    {
        if (row % 4096 != 0)
            return;
        cancellation.ThrowIfCancellationRequested();
        Progress?.Invoke(pass.Share);
    }

    /// <returns>The claim's number.</returns>
    private int Add(ClaimFile file, ReadOnlySpan<char> claimId, ReadOnlySpan<byte> row)
    {
        // Still too long for the parser, which says so, but no longer a drain on memory.
        if (claimId.Length > EventLimits.NameLength)
            claimId = claimId[..(EventLimits.NameLength + 1)];
        var claim = stage.NumberOf(map.ClaimPrefix is null ? claimId : string.Concat(map.ClaimPrefix, claimId));
        return stage.Add(claim, row) <= FileLimits.RowsOfOneClaim ? claim : throw TooManyRows(file, claimId);
    }

    private static RefusalException TooManyRows(ClaimFile file, ReadOnlySpan<char> claimId) => FileLimits.Past(
        file.Input.Name,
        $"the claim {Rejection.Quote(claimId)} is past the limit of {FileLimits.RowsOfOneClaim:N0} rows. Check the column for 'claimId'");

    private bool IsKnownHeader(string header) =>
        HeaderSynonyms.FieldOf(header) is not null
            || map.Columns.Values.Any(named => named.Length > 0 && Header.Key(named) == Header.Key(header));

    private void RequireCodedColumns(InputFile input, ColumnLayout layout)
    {
        var coded = layout.Columns.Where(column => !column.Field.IsDate() && !column.Field.IsMoney())
            .Select(column => Header.Key(column.FieldName));
        if (map.Codes.Keys.FirstOrDefault(field => !coded.Contains(Header.Key(field))) is { } stray)
        {
            throw input.Refuse(
                RefusalCode.InvalidMap, $"the map has codes for {Rejection.Quote(stray)}, but no column of text is read as that field.");
        }
    }
}
