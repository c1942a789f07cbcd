using ClaimsLedger.Reserving;
using ClosedXML.Excel;

namespace ClaimsLedger.Files;

/// <summary>Writes tables as an Excel workbook, a sheet each. Numbers are numbers, and text is never a formula.</summary>
public static class ExhibitWorkbook
{
    private const int HeadingRow = 3;
    private const int LongestSheetName = 31;

    public static void Write(IEnumerable<Exhibit> exhibits, Stream output)
    {
        using var workbook = new XLWorkbook();
        foreach (var exhibit in exhibits)
            Fill(workbook.AddWorksheet(SheetName(exhibit.Title, workbook)), exhibit);
        workbook.WriteTo(output);
    }

    private static void Fill(IXLWorksheet sheet, Exhibit exhibit)
    {
        var places = ExhibitDisplay.MoneyPlaces(exhibit);
        sheet.Cell(1, 1).SetValue(exhibit.Title).Style.Font.Bold = true;
        foreach (var (c, column) in exhibit.Columns.Index())
        {
            var heading = ExhibitDisplay.Heading(column);
            var width = heading.Length;
            sheet.Cell(HeadingRow, c + 1).Value = heading;
            foreach (var (r, row) in exhibit.Rows.Index().Where(row => c < row.Item.Count))
            {
                sheet.Cell(HeadingRow + 1 + r, c + 1).Value = Workbooks.ValueOf(row[c]);
                width = Math.Max(width, ExhibitDisplay.Format(row[c], column.Kind, places).Length);
            }

            sheet.Column(c + 1).Width = Math.Min(width + 3, 100);
            if (column.Kind == CellKind.Text)
                continue;
            var style = sheet.Range(HeadingRow, c + 1, HeadingRow + exhibit.Rows.Count, c + 1).Style;
            style.NumberFormat.Format = ExhibitDisplay.NumberFormat(column.Kind, places);
            style.Alignment.Horizontal = XLAlignmentHorizontalValues.Right;
        }

        sheet.Row(HeadingRow).Style.Font.Bold = true;
        if (exhibit.EndsInTotal)
            sheet.Row(HeadingRow + exhibit.Rows.Count).Style.Font.Bold = true;
        sheet.SheetView.Freeze(HeadingRow, 1);
    }

    internal static string SheetName(string title, XLWorkbook workbook)
    {
        var plain = string.Concat(title.Select(c => char.IsLetterOrDigit(c) || c is '-' or ',' ? c : ' ')).Trim();
        for (var copy = 1; ; copy++)
        {
            var suffix = copy == 1 && plain.Length > 0 ? "" : FormattableString.Invariant($" {copy}");
            var name = plain[..Math.Min(plain.Length, LongestSheetName - suffix.Length)].TrimEnd() + suffix;
            if (!workbook.Worksheets.Contains(name))
                return name;
        }
    }
}
