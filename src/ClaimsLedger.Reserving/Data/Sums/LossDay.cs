using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>The part of a <see cref="Reserving.Balance"/> whose losses were on one day. A catastrophe is found in these.</summary>
/// <param name="DelayDays">The sum of the days from loss to report.</param>
internal readonly record struct LossDay(DateOnly Date, Balance Balance, double DelayDays, double Paid)
{
    /// <summary>
    /// The months after that of the loss in which a report is kept by day. Any later, and nearly each claim takes a cell.
    /// </summary>
    public const int PromptMonths = 3;

    public double Claims => Balance.Sizes.Count;

    public static bool IsPrompt(ClaimHistory claim) =>
        YearMonth.Of(claim.ReportDate) - YearMonth.Of(claim.LossDate) is >= 0 and <= PromptMonths;

    /// <summary>The last day on which a loss of <paramref name="date"/> can be reported promptly.</summary>
    public static DateOnly LastPromptDay(DateOnly date) => (YearMonth.Of(date) + PromptMonths).LastDay;

    public static Cell CellOf(ClaimHistory claim, State state)
    {
        var reported = YearMonth.Of(claim.ReportDate);
        return new(claim.LossDate.DayNumber - reported.FirstDay.DayNumber, reported - YearMonth.Of(claim.OriginDate), state.Code);
    }

    /// <param name="sums">Of the delay, the paid and the size.</param>
    public static LossDay Read(YearMonth reported, Cell cell, ExactSums sums)
    {
        var balance = new Balance(reported - cell.From, reported, State.Of(cell.To), Sizes.Closing(sums));
        return new(reported.FirstDay.AddDays(cell.Age), balance, sums[Power.O], sums[Power.X]);
    }
}
