using System.Globalization;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Files;

/// <summary>The rows of a format that knows its cells' types. A number or a date becomes plain text that is marked as typed.</summary>
internal abstract class ValueRows : RowReader
{
    private string?[] texts = [];
    private bool[] typed = [];

    public sealed override Cell this[int column] => column < Count ? new Cell(texts[column], typed[column]) : default;

    protected void StartRow(long number, int count)
    {
        if (count > texts.Length)
            (texts, typed) = (new string?[count], new bool[count]);
        Array.Clear(texts);
        (Number, Count, Fault) = (number, count, null);
    }

    protected void Set(int column, string? text, bool isTyped) => (texts[column], typed[column]) = (text, isTyped);

    protected void Set(int column, object? value) => Set(column, TextOf(value), isTyped: value is not (null or string));

    private static string? TextOf(object? value) => value switch
    {
        // Fifteen digits, as a spreadsheet shows, so that 0.1 + 0.2 is booked as 0.3. A whole number may be an id, and keeps all.
        double number when double.IsInteger(number) && Math.Abs(number) < 1e18 => TextOf((long)number),
        double number when Math.Abs(number) < 1e18 => TextOf((decimal)number),
        DateTime moment => moment.ToString(moment.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "s", CultureInfo.InvariantCulture),
        DateTimeOffset moment => TextOf(moment.DateTime),
        DateOnly date => date.ToIso(),
        bool yes => yes ? "true" : "false",
        _ => value is null ? null : Convert.ToString(value, CultureInfo.InvariantCulture),
    };
}
