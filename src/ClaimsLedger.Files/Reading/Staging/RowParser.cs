using ClaimsLedger.Claims;

namespace ClaimsLedger.Files;

/// <summary>Reads a table's rows into one <see cref="ClaimRow"/> after another. It serves one thread.</summary>
internal sealed class RowParser(ClaimFile file, IReadOnlyList<ColumnReader> readers)
{
    private readonly ColumnLayout layout = file.Layout!;

    // In the order of the fields, since the type says how a month is read as a date.
    private readonly ColumnReader[] columns =
        [.. readers.Where(reader => reader.Column.Field != Field.ClaimId).OrderBy(reader => reader.Column.Field)];
    private readonly ColumnReader? claimIds = readers.FirstOrDefault(reader => reader.Column.Field == Field.ClaimId);
    private readonly ColumnReader[] moreOfKey = [.. readers.Where(reader => reader.Column.Field == Field.ClaimId).Skip(1)];
    private readonly int? segmentColumn = file.Layout!.IndexOf(Field.Segment);

    public ClaimRow Row { get; } = new() { File = file.Index };

    /// <summary>The first row whose segment is NA, which is read as no value but may be North America.</summary>
    public long? FirstSegmentNa { get; private set; }

    /// <param name="claimId">Empty if the file has no column for it.</param>
    /// <returns>Why the row cannot be read, or null.</returns>
    public BadRow? Read(RowReader cells, long number, out ReadOnlySpan<char> claimId)
    {
        var row = Row;
        row.Clear();
        row.Number = number;
        claimId = default;
        if (cells.Fault is { } malformed)
            return file.BadRow(number, null, "malformed-row", malformed);
        foreach (var reader in columns)
        {
            if (cells.IsKnownEmpty(reader.Index) && reader.IgnoresEmpty)
                continue;
            var cell = cells[reader.Index];
            if (!(cell.Raw.IsEmpty && reader.IgnoresEmpty) && reader.Read(cell, row) is { } cause)
                return Invalid(reader, cells[reader.Column.Index], cause);
        }

        if (row.Segment is null && (file.Shape != FileShape.Events || row.Type == RowType.Occurred)
            && segmentColumn is { } column && cells[column].Text is "NA")
        {
            FirstSegmentNa ??= number;
        }

        if (claimIds is not null)
        {
            claimId = claimIds.TextOf(cells[claimIds.Column.Index]);
            if (claimIds.CheckId(claimId) is { } cause)
                return Invalid(claimIds, default, cause);
            foreach (var reader in claimId.IsEmpty ? [] : moreOfKey)
                claimId = $"{claimId}{ColumnReader.KeySeparator}{reader.TextOf(cells[reader.Column.Index])}";
        }

        return (claimIds is not null && claimId.IsEmpty ? Field.ClaimId : Lacking(row)) is { } field ? Missing(field) : null;
    }

    private Field? Lacking(ClaimRow row) => file.Shape switch
    {
        FileShape.Events => row.Type is null ? Field.Type : row.Date is null ? Field.Date : null,
        FileShape.Transactions => (row.Date ?? row.Occurred ?? row.Reported) is null ? Field.Date : null,
        _ => row.Occurred is null ? Field.Occurred
            : row.Reported is null ? Field.Reported
            : row.Date is null && layout.Has(Field.ExtractDate) ? Field.ExtractDate
            : null,
    };

    private BadRow Invalid(ColumnReader reader, Cell cell, string cause)
    {
        var field = reader.Column.Field;
        var isUnknown = reader.Codes.UnknownCodes.Contains(cell.ToString()) && reader.Codes.Translate(cell.Text) is null;
        var code = field == Field.Type ? RejectionCodes.UnknownType : RejectionCodes.InvalidValue;
        return file.BadRow(Row.Number, reader.Column.Index, code, cause) with { UnknownCode = isUnknown ? (field, cell.ToString()) : null };
    }

    private BadRow Missing(Field field) =>
        file.BadRow(Row.Number, layout.IndexOf(field), RejectionCodes.MissingField, $"'{field.Name()}' is required.");
}
