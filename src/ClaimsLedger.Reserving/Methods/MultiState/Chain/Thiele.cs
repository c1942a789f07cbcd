namespace ClaimsLedger.Reserving;

/// <summary>The value, at the start of a month, of 1 that is paid in it and of 1 that is left at its end.</summary>
internal readonly record struct MonthDiscount(double Payment, double Closing)
{
    public static MonthDiscount None { get; } = new(1, 1);

    /// <summary>Payments fall in the middle of the period, on average.</summary>
    public static MonthDiscount At(double yearlyRate, double months = 1) =>
        new(Math.Pow(1 + yearlyRate, -months / 24), Math.Pow(1 + yearlyRate, -months / 12));
}

/// <summary>
/// Thiele's difference equation for the first three moments of a present value (Andersson, section 2.1). A claim of size O
/// that pays X and ends the month in state k with size C is worth R(t) = v (X + C R(t+1)). The paper's chain has O = C = 1.
/// </summary>
/// <remarks>
/// The paper raises R to a power and takes expectations. Here the same is done to R less its mean, so that the
/// variance is a sum of squares and can never come out negative. The month's residual is X + C V_k(t+1) - O V_j(t).
/// </remarks>
internal static class Thiele
{
    /// <summary>The moments by age and state, from those at the horizon back to age 0.</summary>
    /// <param name="steps">By age and state. The horizon is its length.</param>
    /// <param name="mostCv">By state, the most that a unit's standard deviation may be, over its mean.</param>
    public static Moments[][] Solve(IReadOnlyList<Step[]> steps, Moments[] atHorizon, MonthDiscount discount, double?[]? mostCv = null)
    {
        var values = new Moments[steps.Count + 1][];
        values[steps.Count] = atHorizon;
        for (var age = steps.Count - 1; age >= 0; age--)
        {
            values[age] = new Moments[atHorizon.Length];
            for (var state = 0; state < atHorizon.Length; state++)
                values[age][state] = Back(steps[age][state], values[age + 1], discount).Within(mostCv?[state]);
        }

        return values;
    }

    /// <summary>The moments at the start of a step, per unit of size, from those of each state at its end.</summary>
    public static Moments Back(Step step, ReadOnlySpan<Moments> next, MonthDiscount discount)
    {
        var (x, v) = discount;
        var mean = 0.0;
        foreach (ref readonly var outcome in step.Outcomes)
            mean += x * outcome.Payment + v * outcome.Closing * next[outcome.To].Mean;

        double variance = 0, third = 0;
        foreach (ref readonly var outcome in step.Outcomes)
        {
            ref readonly var powers = ref outcome.Powers;
            var later = next[outcome.To].Times(v);
            variance += powers.Squares(-mean, x, later.Mean) + powers[Power.CC] * later.Variance;
            third += powers.Cubes(-mean, x, later.Mean)
                + 3 * powers.TimesClosingSquared(-mean, x, later.Mean) * later.Variance
                + powers[Power.CCC] * later.Third;
        }

        return new Moments(mean, Math.Max(0, variance), third);
    }
}
