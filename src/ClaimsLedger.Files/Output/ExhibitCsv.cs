using System.Globalization;
using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Files;

/// <summary>Writes a table as CSV, with its numbers unrounded.</summary>
public static class ExhibitCsv
{
    public static void Write(Exhibit exhibit, Stream output)
    {
        using var writer = new StreamWriter(output, leaveOpen: true) { NewLine = "\n" };
        writer.WriteLine(string.Join(',', exhibit.Columns.Select(column => Cell(column.Name))));
        foreach (var row in exhibit.Rows)
            writer.WriteLine(string.Join(',', exhibit.Columns.Select((_, i) => Cell(i < row.Count ? row[i] : null))));
    }

    private static string Cell(object? value) => value switch
    {
        null => "",
        decimal amount => Money.Trimmed(amount).ToString(CultureInfo.InvariantCulture),
        DateOnly date => date.ToIso(),
        IFormattable number => number.ToString(null, CultureInfo.InvariantCulture),
        _ => Text(value.ToString() ?? ""),
    };

    private static string Text(string text)
    {
        // A spreadsheet would run such text as a formula.
        if (text is ['=' or '+' or '-' or '@' or '\t' or '\r', ..])
            text = "'" + text;
        return text.AsSpan().ContainsAny(",\"\r\n") ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
    }
}
