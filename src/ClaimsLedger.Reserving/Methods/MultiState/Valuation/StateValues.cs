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
    private readonly ChainValues thiele;

    public StateValues(MultiStateModel model, ValuationTime time, double interest)
    {
        (this.model, chain, Time) = (model, model.Chain, time);
        priceLevel = Math.Pow(model.Inflation.Growth, time.MonthsSince(model.LastWholeMonth));
        thiele = model.Fitted.ValuesAt(time, interest);
    }

    public ValuationTime Time { get; }

    /// <summary>By age and state, per unit of size.</summary>
    public Moments[][] AtMonthEnds => thiele.AtMonthEnds;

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

    /// <inheritdoc cref="ChainValues.StepOfThisMonth"/>
    public Step StepOfThisMonth(int state, int ageAtMonthEnd) => thiele.StepOfThisMonth(state, ageAtMonthEnd);

    /// <summary>At the date, per unit of size.</summary>
    public Moments Of(int age, int state) => thiele.Now[age][state];

    public double MeanOf(in Balance balance)
    {
        var (age, state, scale, _) = Place(balance);
        return thiele.Now[age][state].Mean * scale * balance.Sizes.Sum;
    }

    /// <summary>The value of a claim at the start of the month in which it is reported, in that day's money.</summary>
    public Moments OfReport(int delay) => thiele.Reports[delay];

    /// <summary>Today's value of 1 at the start of a month ahead. That of the valuation month is already past.</summary>
    public double DiscountToStartOf(int monthsAhead) => thiele.Rest.Closing * Math.Pow(thiele.Month.Closing, monthsAhead - 1);
}
