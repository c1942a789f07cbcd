using System.Security.Cryptography;
using System.Text;
using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using static System.FormattableString;

namespace ClaimsLedger.Files;

/// <summary>One pass that reads a table's cells into the stage.</summary>
internal sealed class TableStager(ClaimFile file, FileStager stager)
{
    private readonly ColumnLayout layout = file.Layout!;

    // In the order of the fields, since the type says how a month is read as a date.
    private readonly ColumnReader[] columns = [.. file.Columns.OrderBy(reader => reader.Column.Field)];
    private readonly ColumnReader? claimIds = file.Columns.FirstOrDefault(reader => reader.Column.Field == Field.ClaimId);
    private readonly int? segmentColumn = file.Layout!.IndexOf(Field.Segment);
    private readonly ClaimRow row = new() { File = file.Index };
    private long leftOut;
    private long? firstSegmentNa;

    /// <param name="report">Null to give up at the first row that cannot be read.</param>
    /// <returns>False if it gave up.</returns>
    public bool Run(ReportRows? report)
    {
        var filter = new RowFilter(file.Table!, file.Map);
        using var fingerprint = claimIds is null ? IncrementalHash.CreateHash(HashAlgorithmName.SHA256) : null;
        using var rows = file.Table!.ReadRows();
        for (var ordinal = 1L; rows.Read();)
        {
            stager.Reached(rows.Number, rows);
            var isLeftOut = rows.Fault is null && !filter.Passes(rows);
            if (!isLeftOut && Read(rows) is { } fault && row.Type != RowType.Ignore)
            {
                if (report is null)
                    return false;
                if (report.TryPass(rows.Keep(), fault))
                    continue;
                stager.BadRows.Add(fault);
            }
            else if (isLeftOut || row.Type == RowType.Ignore)
            {
                leftOut++;
            }
            else
            {
                stager.Add(file, claimIds is null ? Invariant($"{file.Source}-{ordinal}") : claimIds.TextOf(rows[claimIds.Column.Index]), row);
                fingerprint?.AppendData(Content(ordinal));
            }

            ordinal++;
            if (report is not null)
                stager.BadRows.AddRange(report.AddData(rows));
        }

        file.Fingerprint = fingerprint is null ? null : Convert.ToHexStringLower(fingerprint.GetHashAndReset(), 0, 8);
        file.Notes.AddRange(Notes().Concat(report?.Notes() ?? []));
        return true;
    }

    private BadRow? Read(RowReader cells)
    {
        row.Clear();
        row.Number = cells.Number;
        if (cells.Fault is { } malformed)
            return file.BadRow(row.Number, null, "malformed-row", malformed);
        foreach (var reader in columns)
        {
            var cell = cells[reader.Column.Index];
            if (!(cell.Raw.IsEmpty && reader.IgnoresEmpty) && reader.Read(cell, row) is { } cause)
            {
                var code = reader.Column.Field == Field.Type ? RejectionCodes.UnknownType : RejectionCodes.InvalidValue;
                return file.BadRow(row.Number, reader.Column.Index, code, cause);
            }
        }

        if (row.Segment is null && firstSegmentNa is null && segmentColumn is { } column && cells[column].Text is "NA"
            && (file.Shape != FileShape.Events || row.Type == RowType.Occurred))
        {
            firstSegmentNa = row.Number;
        }

        return Lacking(cells) is { } field
            ? file.BadRow(row.Number, layout.IndexOf(field), RejectionCodes.MissingField, $"'{field.Name()}' is required.")
            : null;
    }

    private Field? Lacking(RowReader cells) => claimIds is not null && claimIds.TextOf(cells[claimIds.Column.Index]).IsEmpty
        ? Field.ClaimId
        : file.Shape switch
        {
            FileShape.Events => row.Type is null ? Field.Type : row.Date is null ? Field.Date : null,
            FileShape.Transactions => (row.Date ?? row.Occurred ?? row.Reported) is null ? Field.Date : null,
            _ => row.Occurred is null ? Field.Occurred
                : row.Reported is null ? Field.Reported
                : row.Date is null && layout.Has(Field.ExtractDate) ? Field.ExtractDate
                : null,
        };

    // Part of the stored format, like the recipe for derived ids: it must not change with the file's form.
    private byte[] Content(long ordinal)
    {
        static decimal? Trimmed(decimal? amount) => amount is { } given ? Money.Trimmed(given) : null;
        return Encoding.UTF8.GetBytes(
            Invariant($"{ordinal}\0{row.Occurred:O}\0{row.Reported:O}\0{row.Settled:O}\0{(int?)row.Status}\0{row.Segment}\0{row.Currency}\0")
            + Invariant($"{Trimmed(row.Paid)}\0{Trimmed(row.Outstanding)}\0{Trimmed(row.Incurred)}\0"));
    }

    private IEnumerable<Note> Notes()
    {
        if (leftOut > 0)
            yield return Note.Of("rows-left-out", $"{file.Input.Name}: the map left out {leftOut:N0} row(s).");
        if (firstSegmentNa is { } number)
        {
            yield return new Note(
                "missing-segment",
                $"{file.Table!.Place(number, segmentColumn)}: 'NA' was read as no segment. If it is one, translate it under 'codes' in a --map file.");
        }
    }
}
