namespace ClaimsLedger.Reserving;

/// <summary>Where a balance is in a fitted chain.</summary>
/// <param name="Age">At the end of the valuation month, up to the horizon.</param>
/// <param name="Scale">On an estimate, the factors of trend and adequacy. On a fixed amount, today's prices and the severity.</param>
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

    public StateValues(MultiStateModel model, ValuationTime time, double interest)
    {
        (this.model, chain, Time) = (model, model.Chain, time);
        priceLevel = Math.Pow(model.Inflation.Growth, time.MonthsSince(model.LastWholeMonth));
        (month, rest) = (MonthDiscount.At(interest), MonthDiscount.At(interest, time.RestOfMonth));
        now = AtMonthEnds = interest == 0 ? chain.Values : chain.Solve(month);
        reports = interest == 0 ? chain.ReportValues : chain.ValuesOfReports(AtMonthEnds, month);
        if (time.RestOfMonth > 0)
            now = [.. AtMonthEnds.Select((values, age) => values.Select((_, state) => Prorate(age, state)).ToArray())];
    }

    public ValuationTime Time { get; }

    /// <summary>By age and state, per unit of size.</summary>
    public Moments[][] AtMonthEnds { get; }

    public Place Place(in Balance balance)
    {
        var (age, state) = (Math.Min(Time.Month - balance.Reported, chain.Horizon), chain.NumberOf(balance.State));
        if (!chain.Space.IsProportional(balance.State))
            return new(age, state, priceLevel * balance.Severity, 0);
        var lag = model.Development.LagOf(state, age, balance.Reported - model.LastWholeMonth);
        return new(age, state, model.Development.Factor(lag) * DeflatorOf(balance), lag);
    }

    /// <summary>What brings a balance's estimates to the usual level.</summary>
    public double DeflatorOf(in Balance balance) => model.Levels.Deflator(Time.Month, balance.Reported);

    /// <summary>The whole step of the valuation month, below the horizon. A claim that was reported in it takes its first.</summary>
    public Step StepOfThisMonth(int state, int ageAtMonthEnd) => chain.Steps[Math.Max(0, ageAtMonthEnd - 1)][state];

    /// <summary>At the date, per unit of size.</summary>
    public Moments Of(int age, int state) => now[age][state];

    public double MeanOf(in Balance balance)
    {
        var (age, state, scale, _) = Place(balance);
        return now[age][state].Mean * scale * balance.Sizes.Sum;
    }

    /// <summary>The value of a claim at the start of the month in which it is reported, in that day's money.</summary>
    public Moments OfReport(int delay) => reports[delay];

    /// <summary>Today's value of 1 at the start of a month ahead. That of the valuation month is already past.</summary>
    public double DiscountToStartOf(int monthsAhead) => rest.Closing * Math.Pow(month.Closing, monthsAhead - 1);

    // A claim takes the month's step with the probability of the share that is left, and else stays as it is.
    private Moments Prorate(int age, int state) => age == chain.Horizon
        ? AtMonthEnds[age][state]
        : Thiele.Back(StepOfThisMonth(state, age), AtMonthEnds[age], rest)
            .Blend(Time.RestOfMonth, AtMonthEnds[age][state].Times(rest.Closing));
}
