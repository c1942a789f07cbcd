using System.Buffers;
using System.Text;

namespace ClaimsLedger.Files;

/// <summary>The rows that were skipped, as CSV that can be mended in a spreadsheet.</summary>
internal static class BadRowsFile
{
    private static readonly string[] Added = ["badRow", "badColumn", "reason"];
    private static readonly SearchValues<char> OfNumbers = SearchValues.Create("0123456789., ");

    public static void Write(ClaimFile file, IReadOnlyList<BadRow> badRows, Stream output)
    {
        using var writer = new ExcelUtf8Writer(output);
        var byNumber = badRows.ToDictionary(row => row.Row);

        // A row of JSON may not split into cells at all, so it is given whole.
        if (file.Format is JsonTable json)
        {
            ExhibitCsv.WriteRow(writer, ["record", .. Added]);
            using var records = json.ReadRecords();
            while (records.Read())
            {
                if (byNumber.TryGetValue(records.Number, out var bad))
                    ExhibitCsv.WriteRow(writer, [Encoding.UTF8.GetString(records.Current).Trim(), bad.Row, bad.Column, bad.Message]);
            }

            return;
        }

        var headers = file.Table!.Headers;
        ExhibitCsv.WriteRow(writer, [.. headers, .. Added]);
        using var rows = file.Table.ReadRows();
        while (rows.Read())
        {
            if (!byNumber.TryGetValue(rows.Number, out var bad))
                continue;
            for (var column = 0; column < headers.Count; column++)
            {
                WriteAsItWas(writer, rows[column]);
                writer.Write(',');
            }

            var beyond = Enumerable.Range(headers.Count, Math.Max(0, rows.Count - headers.Count))
                .Select(column => rows[column].Raw.ToString());
            ExhibitCsv.WriteRow(writer, [bad.Row, bad.Column, bad.Message, .. beyond]);
        }
    }

    // A negative amount is no formula, and a guard would spoil it.
    private static void WriteAsItWas(TextWriter writer, Cell cell)
    {
        if (cell.Raw is ['-', .. var digits] && !digits.ContainsAnyExcept(OfNumbers))
            writer.WriteCell(cell.Raw.ToString());
        else
            writer.WriteText(cell.Raw.ToString());
    }
}
