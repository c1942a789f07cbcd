namespace ClaimsLedger.Files;

/// <summary>The three numbers of a date as they were written, before it is known which is which.</summary>
/// <param name="Order">The order, if the text itself shows it by a month's name or by a long year in front.</param>
internal readonly record struct DateParts(int First, int Middle, int Last, DateOrder? Order, bool HasShortYear, bool IsMonth = false)
{
    /// <summary>A two-digit year is from this one to 99 years on. It is fixed, so that no result depends on the clock.</summary>
    public const int EarliestShortYear = 1950;

    public int Second { get; init; }

    public bool TryResolve(DateOrder? columnOrder, out CellDate date)
    {
        // 24-Mar-08 is day first unless the user says otherwise, and 28/03/2024 is never year first.
        var order = Order == DateOrder.Dmy && HasShortYear && !IsMonth && columnOrder == DateOrder.Ymd ? columnOrder : Order ?? columnOrder;
        var (year, month, day) = order switch
        {
            DateOrder.Dmy => (Last, Middle, First),
            DateOrder.Mdy => (Last, First, Middle),
            DateOrder.Ymd when HasShortYear || Order is not null => (First, Middle, Last),
            null when First == Middle && !HasShortYear => (Last, Middle, First),
            _ => (0, 0, 0),
        };
        if (HasShortYear)
            year += year + 1900 >= EarliestShortYear ? 1900 : 2000;

        var exists = year is >= 1 and <= 9999 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month);
        date = exists ? new CellDate(new DateOnly(year, month, day), Second, IsMonth) : default;
        return exists;
    }
}
