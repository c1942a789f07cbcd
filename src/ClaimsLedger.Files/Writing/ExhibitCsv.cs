using System.Globalization;
using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Files;

/// <summary>Writes a table as CSV, with its numbers unrounded.</summary>
public static class ExhibitCsv
{
    public static void Write(Exhibit exhibit, Stream output)
    {
        using var writer = new ExcelUtf8Writer(output);
        WriteRow(writer, exhibit.Columns.Select(column => column.Name));
        foreach (var row in exhibit.Rows)
            WriteRow(writer, exhibit.Columns.Select((_, i) => i < row.Count ? row[i] : null));
    }

    internal static void WriteRow(TextWriter writer, IEnumerable<object?> cells)
    {
        foreach (var (i, cell) in cells.Index())
        {
            if (i > 0)
                writer.Write(',');
            if (cell is IFormattable and not Enum)
                writer.Write(Plain(cell));
            else
                writer.WriteText(cell?.ToString());
        }

        writer.Write('\n');
    }

    private static string? Plain(object value) => value switch
    {
        decimal amount => Money.Trimmed(amount).ToString(CultureInfo.InvariantCulture),
        DateOnly date => date.ToIso(),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture),
    };
}
