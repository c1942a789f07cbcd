namespace ClaimsLedger.Reserving;

/// <summary>
/// The trend in how far case estimates are from the final cost. The rates at an age come from claims reported years before
/// today's; if the estimates have since become better or worse, or the mix of claims has moved, the residuals drift
/// with time. That drift is fitted as one slope, in proportion to each state's error |V - 1|, and carried to each claim's
/// report month as a factor on its value.
/// </summary>
internal sealed class DevelopmentTrend
{
    // The trend is not expected to change the value of a new claim by much more than this, in logarithms.
    private const double PriorEffect = 0.2;
    private const double MostEffect = 0.7;

    private readonly FittedChain chain;

    // By age and state: the error still to be passed through, and the same times the report month that its rates came from.
    private readonly (double Error, double Cohort)[][] ahead;

    public DevelopmentTrend(FittedChain chain, Residuals residuals, bool isWanted)
    {
        this.chain = chain;
        ahead = Accumulate();
        var information = chain.Rates.Index().Where(rates => rates.Item.Seen.IsProportional)
            .Sum(rates => rates.Item.Seen.Timing.Take(chain.Horizon).Select((timing, age) => timing.Spread * ErrorOf(rates.Index, age))
            .Sum());
        if (!isWanted || information <= 0 || residuals.TrendVariance <= 0 || chain.Reports is not { } reports)
            return;

        // Empirical Bayes: the slope counts as far as its square exceeds its variance, and never beyond what is plausible.
        var (slope, variance) = (residuals.TrendScore / information, residuals.TrendVariance / (information * information));
        var newClaim = LagOfReport(Array.IndexOf(reports.Seen.Exposure, reports.Seen.Exposure.Max()), cohort: 0);
        var signal = Math.Min(Math.Max(0, slope * slope - variance), PriorEffect * PriorEffect / (newClaim * newClaim));
        Credibility = signal / (signal + variance);
        Slope = Credibility * slope;
        StandardError = Math.Sqrt(Credibility * variance);
        EffectOnNewClaim = Factor(newClaim) - 1;
    }

    /// <summary>The change in a month's residual, per unit of error, for each later month of report.</summary>
    public double Slope { get; }

    public double StandardError { get; }

    /// <summary>The share of the fitted slope that is used. It is nil where chance explains it.</summary>
    public double Credibility { get; }

    /// <summary>The share by which it changes the value of a claim that is reported now.</summary>
    public double EffectOnNewClaim { get; }

    /// <summary>The factor on a value that has this lag.</summary>
    public double Factor(double lag) => Slope == 0 ? 1 : Math.Exp(Math.Clamp(Slope * lag, -MostEffect, MostEffect));

    /// <summary>How far a unit of slope moves a claim's value, as a share of it.</summary>
    /// <param name="cohort">Its report month, counted from the last whole month.</param>
    public double LagOf(int state, int age, int cohort) =>
        chain.Values[age][state].Mean is > 0 and var value ? (cohort * ahead[age][state].Error - ahead[age][state].Cohort) / value : 0;

    public double LagOfReport(int delay, int cohort)
    {
        if (chain.Reports?.Steps[delay] is not { } step || chain.ReportValues[delay].Mean <= 0)
            return 0;
        var (error, from) = Carry(step, ahead[0]);
        return (cohort * error - from) / chain.ReportValues[delay].Mean;
    }

    private static (double Error, double Cohort) Carry(Step step, (double Error, double Cohort)[] next)
    {
        double error = 0, cohort = 0;
        foreach (var flow in step.Flows)
        {
            error += flow.Closing * next[flow.To].Error;
            cohort += flow.Closing * next[flow.To].Cohort;
        }

        return (error, cohort);
    }

    private double ErrorOf(int state, int age) => Math.Abs(chain.Values[age][state].Mean - 1);

    private (double Error, double Cohort)[][] Accumulate()
    {
        var sums = new (double Error, double Cohort)[chain.Horizon + 1][];
        sums[^1] = new (double, double)[chain.States.Length];
        for (var age = chain.Horizon - 1; age >= 0; age--)
        {
            sums[age] = new (double, double)[chain.States.Length];
            for (var state = 0; state < chain.Rates.Length; state++)
            {
                var (rates, (error, cohort)) = (chain.Rates[state], Carry(chain.Steps[age][state], sums[age + 1]));
                var own = rates.Seen.IsProportional ? chain.Credibilities[age][state] * ErrorOf(state, age) : 0;
                sums[age][state] = (error + own, cohort + own * rates.MeanCohorts[Math.Min(age, chain.OldestAge + 1)]);
            }
        }

        return sums;
    }
}
