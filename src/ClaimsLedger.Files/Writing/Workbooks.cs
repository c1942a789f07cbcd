using System.Globalization;
using ClaimsLedger.Reserving;
using ClosedXML.Excel;

namespace ClaimsLedger.Files;

/// <summary>What every workbook that is written has in common. Numbers are numbers, and text is never a formula.</summary>
internal static class Workbooks
{
    private const int LongestCell = 32_767;

    public static XLCellValue ValueOf(object? cell) => cell switch
    {
        null => Blank.Value,
        decimal or double or int or long => XLCellValue.FromObject(cell, CultureInfo.InvariantCulture),
        DateOnly date => date.ToDateTime(TimeOnly.MinValue),
        _ => Text(ExhibitDisplay.Format(cell, CellKind.Text, moneyPlaces: 0)),
    };

    // The package is written with seeks, which a pipe does not allow.
    public static void WriteTo(this XLWorkbook workbook, Stream output)
    {
        using var package = new MemoryStream();
        workbook.SaveAs(package);
        package.WriteTo(output);
    }

    // The library takes one leading apostrophe for Excel's mark of text, and drops it.
    private static string Text(string text) =>
        (text.StartsWith('\'') ? "'" : "") + (text.Length < LongestCell ? text : text[..(LongestCell - 2)] + "…");
}
