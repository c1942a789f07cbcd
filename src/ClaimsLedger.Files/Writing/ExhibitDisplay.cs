using System.Globalization;
using System.Text.Json;
using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Files;

/// <summary>How a table is worded and rounded for a person, in a terminal or on a page.</summary>
public static class ExhibitDisplay
{
    private static readonly string[] Acronyms = ["rbns", "ibnr", "cv"];

    /// <summary><c>caseOutstanding</c> is headed "Case outstanding". A name that is not in camel case stays as it is.</summary>
    public static string Heading(Column column)
    {
        if (column.Name is not [>= 'a' and <= 'z', ..] || !column.Name.All(char.IsAsciiLetterOrDigit))
            return column.Name;
        var words = JsonNamingPolicy.KebabCaseLower.ConvertName(column.Name).Split('-');
        var heading = string.Join(' ', words.Select(word => Acronyms.Contains(word) ? word.ToUpperInvariant() : word));
        return char.ToUpperInvariant(heading[0]) + heading[1..];
    }

    /// <summary>Cents are shown only in a table that asks for them, or whose amounts are small enough for them to matter.</summary>
    public static int MoneyPlaces(Exhibit exhibit)
    {
        bool IsLarge(object? cell, int column) => exhibit.Columns[column].Kind == CellKind.Money && Size(cell) >= 100_000;
        return !exhibit.ShowsCents && exhibit.Rows.Any(row => row.Where(IsLarge).Any()) ? 0 : 2;
    }

    public static string Format(object? cell, CellKind kind, int moneyPlaces) => cell switch
    {
        null => "",
        DateOnly date => date.ToIso(),
        bool yes => yes ? "yes" : "no",
        IFormattable number and (decimal or double or int or long) =>
            number.ToString(NumberFormat(kind, moneyPlaces), CultureInfo.InvariantCulture),
        IFormattable other => other.ToString(null, CultureInfo.InvariantCulture),
        _ => cell.ToString() ?? "",
    };

    /// <summary>A format that .NET and Excel read alike.</summary>
    internal static string NumberFormat(CellKind kind, int moneyPlaces) => kind switch
    {
        CellKind.Money => moneyPlaces == 0 ? "#,##0" : "#,##0.00",
        CellKind.Count => "#,##0",
        CellKind.Percent => "0.0%",
        CellKind.Number => "#,##0.0000",
        _ => "0.##########",
    };

    private static double Size(object? cell) => cell switch
    {
        decimal amount => Math.Abs((double)amount),
        double amount => Math.Abs(amount),
        _ => 0,
    };
}
