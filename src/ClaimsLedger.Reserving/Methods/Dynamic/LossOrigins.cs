using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>The origin periods that a result is shown by, which need not be the periods that the model steps through.</summary>
internal sealed class LossOrigins(PeriodCalendar calendar, YearMonth firstLoss, YearMonth valuation)
{
    private readonly YearMonth start = calendar.StartOf(firstLoss);

    public IReadOnlyList<string> Labels { get; } = [.. calendar.Starts(firstLoss, valuation).Select(calendar.Label)];

    /// <summary>A simulated loss may fall just before the first real one, and then joins its origin.</summary>
    public int IndexOf(YearMonth loss) => Math.Max(0, (loss - start) / calendar.Months);
}
