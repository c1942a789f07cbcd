using ClaimsLedger.Reserving;

namespace ClaimsLedger.Files;

internal static class ReportCells
{
    public static bool IsTotal(Exhibit exhibit, int row) => exhibit.EndsInTotal && row == exhibit.Rows.Count - 1;

    /// <summary>A cell as a report shows it: null past the end of a short row, and the total's label with a capital.</summary>
    public static object? At(Exhibit exhibit, int row, int column) =>
        exhibit.Rows[row].ElementAtOrDefault(column) is var cell && cell is "total" && IsTotal(exhibit, row) ? "Total" : cell;
}
