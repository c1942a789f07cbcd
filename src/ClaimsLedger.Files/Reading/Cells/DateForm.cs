using System.Globalization;
using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Files;

/// <summary>A date as a cell gave it. A time zone is passed over: the day is the one that the books show.</summary>
/// <param name="Second">The time of day, or 0.</param>
/// <param name="IsMonth">The cell named only a month, and <paramref name="Date"/> is its first day.</param>
internal readonly record struct CellDate(DateOnly Date, int Second = 0, bool IsMonth = false)
{
    /// <summary>The length of the period that the cell named, if it named one.</summary>
    public int Months { get; init; } = 1;

    /// <summary>The date, or the last day of the period.</summary>
    public DateOnly End => IsMonth ? (YearMonth.Of(Date) + (Months - 1)).LastDay : Date;
}

/// <summary>How a column writes its dates.</summary>
/// <param name="Order">Null takes only dates that leave no doubt, such as 2024-03-08 and 8 Mar 2024.</param>
/// <param name="Serials">A five-digit number is a day in Excel's count.</param>
/// <param name="Note">What was assumed, which a result should pass on.</param>
internal sealed record DateForm(DateOrder? Order, bool Serials = false, Note? Note = null)
{
    public static DateForm Plain { get; } = new(Order: null);

    /// <inheritdoc cref="TableFormat.SerialOffset"/>
    public int SerialOffset { get; init; }

    /// <summary>The column holds years or quarters, such as 2023 or 2023-Q1.</summary>
    public bool Periods { get; init; }

    public string Description => Periods ? "years or quarters" : Serials ? "dates as Excel serials" : Order switch
    {
        DateOrder.Dmy => "dates, day first",
        DateOrder.Mdy => "dates, month first",
        DateOrder.Ymd => "dates, year first",
        _ => "dates",
    };

    public bool TryRead(Cell cell, out CellDate date)
    {
        var text = cell.Text;
        if (DateText.TryParseIso(text, out date) || (Periods && TryReadPeriod(text, out date)))
            return true;
        if (Serials && TryReadSerial(text, out date))
        {
            date = date with { Date = date.Date.AddDays(SerialOffset) };
            return true;
        }
        return DateText.TrySplit(text, out var parts) && (Order is not null || !parts.HasShortYear) && parts.TryResolve(Order, out date);
    }

    /// <summary>The cause to give for a cell that <see cref="TryRead"/> does not take.</summary>
    public string Fault(Cell cell) => $"{cell.Quoted} is not a date such as " + Order switch
    {
        DateOrder.Dmy => "2024-03-28 or, day first as in this column, 28/03/2024.",
        DateOrder.Mdy => "2024-03-28 or, month first as in this column, 03/28/2024.",
        _ => "2024-03-28.",
    };

    public static bool TryReadPeriod(ReadOnlySpan<char> text, out CellDate date)
    {
        date = default;
        var quarter = text switch
        {
            [_, _, _, _] => '0',
            [_, _, _, _, 'Q' or 'q', >= '1' and <= '4'] or [_, _, _, _, '-' or ' ', 'Q' or 'q', >= '1' and <= '4'] => text[^1],
            _ => ' ',
        };
        if (quarter == ' ' || !int.TryParse(text[..4], NumberStyles.None, CultureInfo.InvariantCulture, out var year))
            return false;
        if (year is < 1900 or > 2149)
            return false;

        var (firstMonth, months) = quarter == '0' ? (1, 12) : (3 * (quarter - '1') + 1, 3);
        date = new CellDate(new DateOnly(year, firstMonth, 1), IsMonth: true) { Months = months };
        return true;
    }

    public static bool TryReadSerial(ReadOnlySpan<char> text, out CellDate date)
    {
        date = default;
        if (text is not ([_, _, _, _, _] or [_, _, _, _, _, '.' or ',', _, ..])
            || !int.TryParse(text[..5], NumberStyles.None, CultureInfo.InvariantCulture, out var days) || days < 10_000)
        {
            return false;
        }

        var fraction = text[Math.Min(6, text.Length)..];
        if (fraction.ContainsAnyExceptInRange('0', '9'))
            return false;
        var share = double.Parse($"0.{fraction}0", CultureInfo.InvariantCulture);
        date = new CellDate(new DateOnly(1899, 12, 30).AddDays(days), (int)Math.Min(86_399, Math.Round(share * 86_400)));
        return true;
    }
}
