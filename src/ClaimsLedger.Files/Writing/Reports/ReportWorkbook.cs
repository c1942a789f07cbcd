using ClaimsLedger.Reserving;
using ClosedXML.Excel;

namespace ClaimsLedger.Files;

/// <summary>Writes a report as an Excel workbook, a sheet a table. Numbers are unrounded numbers, and text is never a formula.</summary>
internal static class ReportWorkbook
{
    public static void Write(ReportResult report, Stream output)
    {
        var cover = new ReportCover(report);
        using var workbook = new XLWorkbook();
        workbook.Properties.Title = cover.Title;

        var figures =
            Exhibit.Of("Main figures", cover.Figures, ("figure", CellKind.Text, f => f.Name), ("amount", CellKind.Money, f => f.Amount));
        new Sheet(workbook.AddWorksheet("Summary"), cover.Title).Fill(figures, [cover.Scope, cover.Standing, .. cover.Findings()]);
        foreach (var section in ReportSections.Of(report))
        {
            // The first table has the section's name and its words.
            var first = section.Tables is [var main, ..] ? main : null;
            new Sheet(workbook.AddWorksheet(section.Title), first?.Title ?? section.Title)
                .Fill(first, [section.Lead, .. section.Paragraphs, .. section.Notes]);
            foreach (var table in section.Tables.Skip(1))
                new Sheet(workbook.AddWorksheet(ExhibitWorkbook.SheetName(table.Title, workbook)), table.Title).Fill(table, []);
        }

        workbook.WriteTo(output);
    }

    /// <summary>Lays out one table under frozen headers, and any text below it.</summary>
    private sealed class Sheet(IXLWorksheet sheet, string title)
    {
        // Widths are in characters, and heights in points.
        private const int NarrowestColumn = 12, WidestColumn = 90, TextWidth = 110, LineHeight = 15;

        private static readonly XLColor Accent = XLColor.FromHtml("#17507D"), Soft = XLColor.FromHtml("#55626F");

        private int row = 1;

        public void Fill(Exhibit? table, IEnumerable<string> notes)
        {
            var widths = Widths(table is null ? [] : [table]);
            foreach (var (c, width) in widths.Index())
                sheet.Column(c + 1).Width = width;
            sheet.ShowGridLines = false;
            sheet.PageSetup.SetPageOrientation(XLPageOrientation.Landscape).SetPaperSize(XLPaperSize.A4Paper).FitToPages(1, 0);

            sheet.Cell(row++, 1).SetValue(Workbooks.ValueOf(title)).Style.Font.SetBold().Font.SetFontSize(16).Font.SetFontColor(Accent);
            if (table is not null)
                Table(table);
            row++;
            foreach (var note in notes)
                Paragraph(note, widths);
        }

        /// <summary>Each column as wide as its longest cell, and then enough spare ones for a line of text.</summary>
        private static List<int> Widths(IReadOnlyList<Exhibit> tables)
        {
            var widths = tables
                .SelectMany(table => table.Columns.Select((column, c) => (Column: c, Width: 3 + table.Rows
                    .Select((_, r) => ExhibitDisplay.Format(ReportCells.At(table, r, c), column.Kind, moneyPlaces: 2))
                    .Concat(ExhibitDisplay.Heading(column).Split(' ')).Max(text => text.Length))))
                .GroupBy(cell => cell.Column).Select(column => Math.Clamp(column.Max(cell => cell.Width), NarrowestColumn, WidestColumn))
                .ToList();
            while (widths.Sum() < TextWidth)
                widths.Add(NarrowestColumn);
            return widths;
        }

        // Excel does not grow a merged cell to fit its text.
        private void Paragraph(string text, List<int> widths)
        {
            var columns = Enumerable.Range(1, widths.Count).First(count => widths.Take(count).Sum() >= TextWidth);
            sheet.Cell(row, 1).Value = Workbooks.ValueOf(text);
            var style = sheet.Range(row, 1, row, columns).Merge().Style;
            style.Font.SetFontColor(Soft).Alignment.SetWrapText().Alignment.SetVertical(XLAlignmentVerticalValues.Top);
            sheet.Row(row++).Height = Math.Min(LineHeight * (text.Length / widths.Take(columns).Sum() + 1), 409);
        }

        private void Table(Exhibit table)
        {
            var (top, places) = (row + 1, ExhibitDisplay.MoneyPlaces(table));
            sheet.SheetView.FreezeRows(top);
            var bottom = top + table.Rows.Count;
            foreach (var (c, column) in table.Columns.Index())
            {
                sheet.Cell(top, c + 1).Value = ExhibitDisplay.Heading(column);
                for (var r = 0; r < table.Rows.Count; r++)
                    sheet.Cell(top + 1 + r, c + 1).Value = Workbooks.ValueOf(ReportCells.At(table, r, c));
                var style = sheet.Range(top, c + 1, bottom, c + 1).Style;
                style.Alignment.Horizontal =
                    column.Kind == CellKind.Text ? XLAlignmentHorizontalValues.Left : XLAlignmentHorizontalValues.Right;
                if (column.Kind == CellKind.Text)
                    style.Alignment.SetWrapText().Alignment.SetIndent(c == 0 ? 0 : 1);
                else
                    style.NumberFormat.SetFormat(ExhibitDisplay.NumberFormat(column.Kind, places));
            }

            sheet.Range(top, 1, top, table.Columns.Count).Style
                .Font.SetBold().Font.SetFontColor(XLColor.White).Fill.SetBackgroundColor(Accent).Alignment.SetWrapText();
            sheet.Row(top).Height = LineHeight * table.Columns.Select((column, c) =>
                Math.Ceiling(ExhibitDisplay.Heading(column).Length / (sheet.Column(c + 1).Width - 3))).Max();
            if (table.EndsInTotal)
                sheet.Range(bottom, 1, bottom, table.Columns.Count).Style.Font.SetBold().Border.SetTopBorder(XLBorderStyleValues.Thin);
            row = bottom + 1;
        }
    }
}
