using System.Buffers;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Files;

/// <summary>Reads claim files into a stage, each in the way that suits it.</summary>
internal sealed class FileStager(RowStage stage, BadRows badRows, CancellationToken cancellation)
{
    private readonly ArrayBufferWriter<byte> encoded = new();

    /// <summary>Every reading, by its index. Some may be abandoned.</summary>
    public List<ClaimFile> Files { get; } = [];

    public RowCodec Codec => stage.Codec;

    public BadRows BadRows => badRows;

    /// <summary>Takes the share of the file in hand that has been read.</summary>
    public Action<double>? Progress { get; set; }

    public void Stage(OpenedFile opened)
    {
        ClaimFile NewReading()
        {
            var (input, map, format, table, layout, unread) = opened;
            Files.Add(new ClaimFile(Files.Count, input, map, format, table, layout) { ExtractDate = opened.ExtractDate, Unread = unread });
            return Files[^1];
        }

        var file = NewReading();
        if (opened is { Table: null, Format: JsonTable json })
        {
            JsonEventStager.Run(file, json, this);
        }
        else if (!PlainCsvStager.Suits(file) || !new PlainCsvStager(file, (DelimitedText)file.Format, this).TryRun())
        {
            file.IsAbandoned = PlainCsvStager.Suits(file);
            file = file.IsAbandoned ? NewReading() : file;
            ColumnSurvey.Run(file, cancellation);
            TableStager.Run(file, this);
        }

        file.Notes.InsertRange(0, file.Table?.Notes ?? file.Format.Notes);
        ExtractDates.TakeFromTitle(file);
    }

    public void Add(ClaimFile file, ReadOnlySpan<char> claimId, ClaimRow row)
    {
        var room = encoded.GetSpan(RowCodec.MostBytes(row));
        file.Profile.Add(Add(file, claimId, room[..stage.Codec.Write(row, room)], count: 1), row);
    }

    /// <param name="share">The share of the file that came before these rows.</param>
    public void Add(ClaimFile file, EncodedRows rows, double share)
    {
        cancellation.ThrowIfCancellationRequested();
        Progress?.Invoke(share);
        foreach (ref readonly var run in rows.Runs)
            Add(file, rows.ClaimIdOf(run), rows.BytesOf(run), run.Rows);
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
    private int Add(ClaimFile file, ReadOnlySpan<char> claimId, ReadOnlySpan<byte> rows, int count)
    {
        // Still too long for the parser, which says so, but no longer a drain on memory.
        if (claimId.Length > EventLimits.NameLength)
            claimId = claimId[..(EventLimits.NameLength + 1)];
        var claim = stage.ClaimIds.NumberOf(file.Map.ClaimPrefix is { } prefix ? string.Concat(prefix, claimId) : claimId);
        return stage.Add(claim, rows, count) <= FileLimits.RowsOfOneClaim ? claim : throw TooManyRows(file, claimId);
    }

    private static RefusalException TooManyRows(ClaimFile file, ReadOnlySpan<char> claimId) => FileLimits.Past(
        file.Input.Name,
        $"the claim {Rejection.Quote(claimId)} is past the limit of {FileLimits.RowsOfOneClaim:N0} rows. Check the column for 'claimId'");
}
