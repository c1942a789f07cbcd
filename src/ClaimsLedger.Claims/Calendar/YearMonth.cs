using System.Globalization;

namespace ClaimsLedger.Claims;

/// <summary>A calendar month, the smallest step of every triangle and model.</summary>
/// <param name="Index">Months since January of year 0.</param>
public readonly record struct YearMonth(int Index) : IComparable<YearMonth>
{
    public YearMonth(int year, int month)
        : this(year * 12 + month - 1)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(month, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(month, 12);
    }

    public int Year => Index / 12;

    public int Month => Index % 12 + 1;

    public DateOnly FirstDay => new(Year, Month, 1);

    public DateOnly LastDay => new(Year, Month, DateTime.DaysInMonth(Year, Month));

    public static YearMonth Of(DateOnly date)
    {
        var (year, month, _) = date;
        return new YearMonth(year * 12 + month - 1);
    }

    /// <summary>The newest month that is over by the end of <paramref name="date"/>.</summary>
    public static YearMonth LastWholeBy(DateOnly date) => Of(date.AddDays(1)) - 1;

    /// <summary>The share of its month that is still to come at the end of <paramref name="date"/>.</summary>
    internal static double ShareLeftAfter(DateOnly date) => 1 - (double)date.Day / Of(date).LastDay.Day;

    /// <summary>Reads <c>yyyy-MM</c>.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out YearMonth month)
    {
        var parsed = DateOnly.TryParseExact(text, "yyyy-MM", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date);
        month = Of(date);
        return parsed;
    }

    public static YearMonth operator +(YearMonth month, int months) => new(month.Index + months);

    public static YearMonth operator -(YearMonth month, int months) => new(month.Index - months);

    public static int operator -(YearMonth later, YearMonth earlier) => later.Index - earlier.Index;

    public static YearMonth operator ++(YearMonth month) => month + 1;

    public static bool operator <(YearMonth left, YearMonth right) => left.Index < right.Index;

    public static bool operator <=(YearMonth left, YearMonth right) => left.Index <= right.Index;

    public static bool operator >(YearMonth left, YearMonth right) => left.Index > right.Index;

    public static bool operator >=(YearMonth left, YearMonth right) => left.Index >= right.Index;

    public int CompareTo(YearMonth other) => Index.CompareTo(other.Index);

    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{Year:D4}-{Month:D2}");
}
