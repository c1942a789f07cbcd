using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>A page of <see cref="StateSums"/>: the steps of a calendar month, or the balances of a report month.</summary>
internal readonly record struct PageKey(YearMonth Month, bool HoldsBalances)
{
    /// <summary>The stored form: the month's index, which is negated for balances.</summary>
    public int Stored => HoldsBalances ? -Month.Index : Month.Index;

    public static PageKey OfSteps(YearMonth calendar) => new(calendar, HoldsBalances: false);

    public static PageKey OfBalances(YearMonth reported) => new(reported, HoldsBalances: true);

    public static PageKey FromStored(int stored) => new(new YearMonth(Math.Abs(stored)), HoldsBalances: stored < 0);
}
