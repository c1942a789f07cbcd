using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>How the movement of a span of ages fell in its months, in the origins that were seen through them all.</summary>
internal sealed class MonthlyShares(Portfolio portfolio, Basis basis, Measure measure)
{
    private readonly PeriodCalendar calendar = TriangleShape.From(basis).OriginCalendar;
    private readonly DateOnly? historyStart = HistoryStart.Of(portfolio, basis)?.Date;

    /// <summary>Opening balances are no development, so a span that holds them says nothing.</summary>
    public bool IsSeenFrom(YearMonth opens) => historyStart is not { } start || opens > YearMonth.Of(start);

    /// <summary>The share in the first <paramref name="elapsed"/> months. Where no origin has seen them, the months are alike.</summary>
    public double Of(int age, int length, double elapsed)
    {
        var valuation = YearMonth.Of(portfolio.AsOf);
        var seen = new decimal[length];
        foreach (var (key, movement) in portfolio.Movements.Cells)
        {
            var opens = calendar.StartOf(key.Origin) + age;
            var isInSpan = key.Calendar >= opens && key.Calendar < opens + length;
            if (isInSpan && opens + length - 1 <= valuation && IsSeenFrom(opens))
                seen[key.Calendar - opens] += movement[measure];
        }

        var early = seen.Select((amount, month) => (double)amount * Math.Clamp(elapsed - month, 0, 1)).Sum();
        return seen.Sum() is not 0 and var whole ? Math.Clamp(early / (double)whole, 0, 1) : elapsed / length;
    }

    /// <summary>The growth in the first <paramref name="elapsed"/> months of the step from an age.</summary>
    public double Growth(int age, IReadOnlyList<FactorPart> parts, double elapsed)
    {
        var (growth, start) = (1.0, 0);
        foreach (var part in parts)
        {
            var months = elapsed - start;
            if (months <= 0)
                break;

            var share = months >= part.Months ? 1 : Of(age + start, part.Months, months);
            growth *= 1 + (part.Factor - 1) * share;
            start += part.Months;
        }

        return growth;
    }
}
