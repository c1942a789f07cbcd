namespace ClaimsLedger.Reserving;

/// <summary>
/// A pattern between its ages. Each factor is spread over its months as the earlier origins' movement was. A forecast of part
/// of a period is made in the same way, so claims that develop as forecast stay on the pattern.
/// </summary>
internal sealed class PatternGrowth(TriangleDevelopment development, Portfolio portfolio, Basis basis)
{
    private readonly MonthlyShares shares = new(portfolio, basis, development.Triangle.Measure);

    /// <summary>The factor from a column's age to so many months later, into the tail if need be. Null if one is undefined.</summary>
    public double? Over(int column, double months)
    {
        var (steps, length) = (development.Pattern.Steps, development.Triangle.StepMonths);
        var growth = 1.0;
        for (; column < steps.Count && months > 0; column++, months -= length)
        {
            if (steps[column] is not { Factor: { } factor, Age: var age })
                return null;

            var chosen = development.Pattern.Rules.Chosen.LastOrDefault(one => one.Age == age);
            var parts = chosen?.PartsOver(length) ?? [new(length, factor, Chosen: false)];
            growth *= shares.Growth(age, parts, months);
        }

        var shareOfTail = development.Tail.RunOff.Select((share, period) => share * Math.Clamp(months / length - period, 0, 1)).Sum();
        return growth * (1 + (development.Tail.Factor - 1) * shareOfTail);
    }
}
