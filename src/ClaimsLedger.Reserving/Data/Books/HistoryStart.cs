using System.Text.Json.Nodes;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>The day of a book's opening balances. What its claims had paid by then is known, but not when they paid it.</summary>
/// <param name="LacksClosedClaims">Losses go back well before it, and the claims that had closed by then are not in the book.</param>
internal sealed record HistoryStart(DateOnly Date, bool LacksClosedClaims)
{
    private const string Whole = "none";

    // Of claims more than a year old, even a long-tailed book has closed more than this.
    private const double FewClosed = 0.25;

    // An opening month holds at least this many times the money of an average later one.
    private const int Jump = 3;
    private const decimal StrayShare = 0.02m;

    /// <summary>The earliest date that a ledger takes stands for a history that is whole.</summary>
    public static Assumption<DateOnly?> Assumption { get; } = new(
        "historyFrom",
        "The date of the opening balances, before which cells are missing [default: as the import recorded]",
        $"a date such as 2021-01-01, or {Whole} if no amount is an opening balance",
        null,
        Read,
        date => date == EventLimits.EarliestDate ? Whole : date?.ToIso());

    public YearMonth Month => YearMonth.Of(Date);

    /// <summary>Null if the portfolio's history is whole.</summary>
    public static HistoryStart? Of(Portfolio portfolio, Basis basis)
    {
        if ((basis.Get(Assumption) ?? portfolio.RecordedStart) is not { } date || date == EventLimits.EarliestDate)
            return null;

        var month = YearMonth.Of(date);
        var old = portfolio.Movements.Cells.Where(cell => cell.Key.Origin < month - 12 && cell.Key.Calendar <= month)
            .Aggregate(default(Movement), (sum, cell) => sum + cell.Value);
        return new(date, LacksClosedClaims: date <= portfolio.AsOf && old.Finalised < FewClosed * old.Reported);
    }

    /// <summary>The month in which the money of years of losses first appears, all at once, if there is one.</summary>
    public static YearMonth? FindJump(Portfolio portfolio)
    {
        var months = portfolio.Movements.Totals.ByCalendarMonth.ToList();
        decimal AverageAfter(YearMonth month) =>
            months.Where(other => other.Month > month && other.Month <= month + 12).Sum(other => other.Money)
            / Math.Clamp(YearMonth.Of(portfolio.AsOf) - month, 1, 12);

        var earlier = 0m;
        foreach (var (month, money, onOldLosses) in months)
        {
            var isFirst = earlier <= StrayShare * money;
            if (isFirst && onOldLosses > money / 10 && money > Jump * AverageAfter(month) && HadClaimsBefore(portfolio, month))
                return month;
            earlier += money;
        }

        return null;
    }

    /// <summary>
    /// The last month in which an extract can have been booked. Between extracts, claims are only reported and settled.
    /// </summary>
    public YearMonth LastExtract(Portfolio portfolio) => portfolio.Movements.Cells
        .Where(cell => cell.Value.Outstanding > 0 || (cell.Value.Finalised == 0 && cell.Value is not { Paid: 0, Outstanding: 0 }))
        .Select(cell => cell.Key.Calendar)
        .Append(Month)
        .Max();

    // One late claim that opens a small book is no migration.
    private static bool HadClaimsBefore(Portfolio portfolio, YearMonth month) =>
        portfolio.Movements.Cells.Where(cell => cell.Key.Calendar == month && cell.Key.Origin < month - 12).Skip(1).Any();

    private static bool Read(JsonNode given, out DateOnly? date)
    {
        var text = Reserving.Assumption.TextOf(given);
        date = text == Whole ? EventLimits.EarliestDate
            : IsoDate.TryParse(text, out var day) ? day
            : YearMonth.TryParse(text, out var month) ? month.LastDay
            : null;
        return date >= EventLimits.EarliestDate && date <= EventLimits.LatestDate;
    }
}
