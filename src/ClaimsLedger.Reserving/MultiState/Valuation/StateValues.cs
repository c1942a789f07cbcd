namespace ClaimsLedger.Reserving;

/// <summary>Where a holding is in a fitted chain.</summary>
/// <param name="Age">At the end of the valuation month, up to the horizon.</param>
/// <param name="Scale">The development trend's factor on an estimate, or today's price level on a fixed amount.</param>
/// <param name="Lag">How far a unit of the development trend's slope moves its value, as a share of it.</param>
internal readonly record struct Place(int Age, int State, double Scale, double Lag);

/// <summary>A fitted model's present values at one date and one rate of interest.</summary>
internal sealed class StateValues
{
    private readonly MultiStateModel model;
    private readonly FittedChain chain;
    private readonly double priceLevel;
    private readonly MonthDiscount month;
    private readonly MonthDiscount rest;
    private readonly Moments[][] now;
    private readonly Moments[] reports;
    private readonly Step[][] restOfMonth = [];

    public StateValues(MultiStateModel model, ValuationTime time, double interest)
    {
        (this.model, chain, Time) = (model, model.Chain, time);
        priceLevel = Math.Pow(model.Inflation.Growth, time.MonthsSince(model.LastWholeMonth));
        (month, rest) = (MonthDiscount.At(interest), MonthDiscount.At(interest, time.RestOfMonth));
        now = AtMonthEnds = interest == 0 ? chain.Values : chain.Solve(month);
        reports = interest == 0 ? chain.ReportValues : chain.ValuesOfReports(AtMonthEnds, month);
        if (time.RestOfMonth == 0)
            return;

        restOfMonth = Prorate(chain, time.RestOfMonth);
        now = [.. restOfMonth.Select((steps, age) => Array.ConvertAll(steps, step => Thiele.Back(step, AtMonthEnds[age], rest)))];
    }

    public ValuationTime Time { get; }

    /// <summary>By age and state, per unit of size.</summary>
    public Moments[][] AtMonthEnds { get; }

    public Place Place(in Holding holding)
    {
        var (age, state) = (Math.Min(Time.Month - holding.Reported, chain.Horizon), chain.NumberOf(holding.State));
        if (!chain.Space.IsProportional(holding.State))
            return new(age, state, priceLevel, 0);
        var lag = model.Development.LagOf(state, age, holding.Reported - model.LastWholeMonth);
        return new(age, state, model.Development.Factor(lag), lag);
    }

    /// <summary>The step from a date in mid-month to the end of that month.</summary>
    public Step RestOfMonth(int state, int ageAtMonthEnd) => restOfMonth[ageAtMonthEnd][state];

    /// <summary>At the date, per unit of size.</summary>
    public Moments Of(int age, int state) => now[age][state];

    public double MeanOf(in Holding holding)
    {
        var (age, state, scale, _) = Place(holding);
        return now[age][state].Mean * scale * holding.Sizes.Sum;
    }

    /// <summary>The value of a claim at the start of the month in which it is reported, in that day's money.</summary>
    public Moments OfReport(int delay) => reports[delay];

    /// <summary>Today's value of 1 at the start of a month ahead. That of the valuation month is already past.</summary>
    public double DiscountToStartOf(int monthsAhead) => rest.Closing * Math.Pow(month.Closing, monthsAhead - 1);

    // A claim takes the whole month's step with the probability of the share that is left. One reported this month takes its first.
    private static Step[][] Prorate(FittedChain chain, double share)
    {
        Step[] idle = [.. chain.States.Select((_, state) => Step.Idle(state))];
        var prorated = new Step[chain.Horizon + 1][];
        prorated[^1] = idle;
        for (var age = 0; age < chain.Horizon; age++)
        {
            var (whole, before) = (chain.Steps[Math.Max(0, age - 1)], chain.Steps[Math.Max(0, age - 2)]);
            prorated[age] = new Step[idle.Length];
            for (var state = 0; state < idle.Length; state++)
                prorated[age][state] = age > 0 && whole[state] == before[state]
                    ? prorated[age - 1][state]
                    : whole[state].Blend(share, idle[state]);
        }

        return prorated;
    }
}
