using ClaimsLedger.Claims;

namespace ClaimsLedger.Files;

/// <summary>Reads claim files into a stage, each in the way that suits it.</summary>
internal sealed class FileStager(RowStage stage, BadRows badRows, FileMap map, CancellationToken cancellation)
{
    /// <summary>Every reading, by its index. Some may be abandoned.</summary>
    public List<ClaimFile> Files { get; } = [];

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
            Files.Add(new ClaimFile(Files.Count, input, map, table.Format, table, layout)
            {
                ExtractDate = extractDate,
                Columns = [.. layout.Columns.Select(column => new ColumnReader(column, layout, map))],
            });
            return Files[^1];
        }

        // If every cell is plain, a survey of the columns could only agree, so a clean file is read just once.
        if (map.Reading is { DateOrder: null, DecimalMark: null } && table.Format is DelimitedText)
        {
            if (new TableStager(NewReading(), this).Run(report: null))
                return;
            Files[^1].IsAbandoned = true;
        }

        var surveyed = NewReading();
        ColumnSurvey.Run(surveyed, cancellation);
        new TableStager(surveyed, this).Run(new ReportRows(surveyed));
    }

    public void Add(ClaimFile file, ReadOnlySpan<char> claimId, ClaimRow row)
    {
        if (claimId.Length > EventLimits.NameLength)
            claimId = claimId[..(EventLimits.NameLength + 1)];
        var claim = stage.NumberOf(map.ClaimPrefix is null ? claimId : string.Concat(map.ClaimPrefix, claimId));
        file.Profile.Add(claim, row);
        if (stage.Add(claim, row) > FileLimits.RowsOfOneClaim)
        {
            throw FileLimits.Past(
                file.Input.Name,
                $"the claim {Rejection.Quote(claimId)} has more than the limit of {FileLimits.RowsOfOneClaim:N0} rows. Check the column for 'claimId'");
        }
    }

    public void Reached(long row, IFilePass pass)
    {
        if (row % 4096 != 0)
            return;
        cancellation.ThrowIfCancellationRequested();
        Progress?.Invoke(pass.Share);
    }

    private bool IsKnownHeader(string header) =>
        HeaderSynonyms.FieldOf(header) is not null || map.Columns.Values.Any(named => named.Length > 0 && Header.Key(named) == Header.Key(header));

    private void RequireCodedColumns(InputFile input, ColumnLayout layout)
    {
        var coded = layout.Columns.Where(column => !column.Field.IsDate() && !column.Field.IsMoney()).Select(column => Header.Key(column.FieldName));
        if (map.Codes.Keys.FirstOrDefault(field => !coded.Contains(Header.Key(field))) is { } stray)
            throw input.Refuse("invalid-map", $"the map has codes for {Rejection.Quote(stray)}, but no column of text is read as that field.");
    }
}
