using System.Security.Cryptography;
using System.Text;
using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using static System.FormattableString;

namespace ClaimsLedger.Files;

/// <summary>The pass that reads any table into the stage, once its columns' forms are decided.</summary>
internal static class TableStager
{
    public static void Run(ClaimFile file, FileStager stager)
    {
        var (table, hasIds) = (file.Table!, file.Layout!.Has(Field.ClaimId));
        var (parser, filter, report) = (new RowParser(file, file.Columns), new RowFilter(table, file.Map), new ReportRows(file));
        var (row, leftOut) = (parser.Row, 0L);
        using var fingerprint = hasIds ? null : IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        using var rows = table.ReadRows();
        for (var ordinal = 1L; rows.Read();)
        {
            stager.Reached(rows.Number, rows);
            var fault = parser.Read(rows, rows.Number, out var claimId);
            if (fault is not null && report.TryPass(rows.Keep()))
                continue;
            (row.Currency, row.Segment) = (row.Currency ?? report.Currency, row.Segment ?? report.Segment);
            if (rows.Fault is null && (row.Type == RowType.Ignore || !filter.Passes(rows)))
            {
                leftOut++;
            }
            else if (fault is not null)
            {
                stager.BadRows.Add(fault);
            }
            else
            {
                stager.Add(file, hasIds ? claimId : Invariant($"{file.Source}-{ordinal}"), row);
                fingerprint?.AppendData(Content(row, ordinal));
            }

            ordinal++;
            report.AddData(rows);
        }

        stager.BadRows.AddRange(report.UntiedTotals());

        file.Fingerprint = fingerprint is null ? null : Convert.ToHexStringLower(fingerprint.GetHashAndReset(), 0, 8);
        file.Notes.AddRange(report.Notes());
        if (leftOut > 0)
            file.Notes.Add(Note.Of(NoteCode.RowsLeftOut, $"{file.Input.Name}: the map left out {leftOut:N0} row(s)."));
        if (parser.FirstSegmentNa is { } number)
        {
            file.Notes.Add(new Note(
                NoteCode.MissingSegment,
                $"{table.Place(number, file.Layout.IndexOf(Field.Segment))}: 'NA' was read as no segment. "
                + "If it is one, translate it under 'codes' in a --map file."));
        }
    }

    // Part of the stored format, like the recipe for derived ids: it must not change with the file's form.
    private static byte[] Content(ClaimRow row, long ordinal)
    {
        static decimal? Trimmed(decimal? amount) => amount is { } given ? Money.Trimmed(given) : null;
        return Encoding.UTF8.GetBytes(
            Invariant(
                $"{ordinal}\0{row.Occurred:O}\0{row.Reported:O}\0{row.Settled:O}\0{(int?)row.Status}\0{row.Segment}\0{row.Currency}\0")
            + Invariant($"{Trimmed(row.Paid)}\0{Trimmed(row.Outstanding)}\0{Trimmed(row.Incurred)}\0"));
    }
}
