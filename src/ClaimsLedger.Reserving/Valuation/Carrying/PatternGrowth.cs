using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>
/// A pattern between its ages. Each factor is spread over its months as the earlier origins' movement was. A forecast of part
/// of a period is made in the same way, so claims that develop as forecast stay on the pattern.
/// </summary>
internal sealed class PatternGrowth(TriangleDevelopment development, Portfolio portfolio)
{
    private Triangle Triangle => development.Triangle;

    /// <summary>
    /// The share of the months after an age that falls in the first <paramref name="elapsed"/> of them, in the origins that have
    /// been through them all. Where none has, they are alike.
    /// </summary>
    public static double ShareOfPeriod(Portfolio portfolio, PeriodCalendar calendar, Measure measure, int age, int length, double elapsed)
    {
        var valuation = YearMonth.Of(portfolio.AsOf);
        var seen = new decimal[length];
        foreach (var (key, movement) in portfolio.Movements.Cells)
        {
            var opens = calendar.StartOf(key.Origin) + age;
            if (key.Calendar >= opens && key.Calendar < opens + length && opens + length - 1 <= valuation)
                seen[key.Calendar - opens] += movement[measure];
        }

        var early = seen.Select((amount, month) => (double)amount * Math.Clamp(elapsed - month, 0, 1)).Sum();
        return seen.Sum() is not 0 and var whole ? Math.Clamp(early / (double)whole, 0, 1) : elapsed / length;
    }

    /// <summary>The factor from a column's age to so many months later, into the tail if need be. Null if one is undefined.</summary>
    public double? Over(int column, double months)
    {
        var (steps, length) = (development.Pattern.Steps, Triangle.StepMonths);
        double? growth = 1;
        for (; column < steps.Count && months > 0; column++, months -= length)
        {
            var share = months >= length
                ? 1
                : ShareOfPeriod(portfolio, Triangle.Shape.OriginCalendar, Triangle.Measure, Triangle.Ages[column], length, months);
            growth *= 1 + (steps[column].Factor - 1) * share;
        }

        var shareOfTail = development.Tail.RunOff.Select((share, period) => share * Math.Clamp(months / length - period, 0, 1)).Sum();
        return growth * (1 + (development.Tail.Factor - 1) * shareOfTail);
    }
}
