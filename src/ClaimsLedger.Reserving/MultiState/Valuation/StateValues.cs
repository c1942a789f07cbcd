namespace ClaimsLedger.Reserving;

/// <summary>A fitted chain's present values at one date and one rate of interest.</summary>
internal sealed class StateValues
{
    private readonly FittedChain chain;
    private readonly double restOfMonth;
    private readonly MonthDiscount month;
    private readonly MonthDiscount rest;
    private readonly Moments[][] now;
    private readonly Moments[] reports;

    /// <param name="priceLevel">Prices at the date, over those of the month in whose money the chain was fitted.</param>
    public StateValues(FittedChain chain, ValuationTime time, double priceLevel, double interest)
    {
        this.chain = chain;
        restOfMonth = time.RestOfMonth;
        (month, rest) = (MonthDiscount.At(interest), MonthDiscount.At(interest, restOfMonth));
        Time = time;
        PriceLevel = priceLevel;
        AtMonthEnds = chain.Solve(month);
        now = restOfMonth == 0
            ? AtMonthEnds
            : [.. AtMonthEnds.Select((next, age) => next.Select((_, state) => Thiele.Back(RestOfMonth(state, age), next, rest)).ToArray())];
        reports = Array.ConvertAll(chain.Reports?.Steps ?? [], step => step is null ? default : Thiele.Back(step, AtMonthEnds[0], month));
    }

    public ValuationTime Time { get; }

    public double PriceLevel { get; }

    /// <summary>By age and state, per unit of size.</summary>
    public Moments[][] AtMonthEnds { get; }

    /// <summary>The age that a holding has at the end of the valuation month, up to the horizon.</summary>
    public int AgeOf(in Holding holding) => Math.Min(Time.Month - holding.Reported, chain.Horizon);

    /// <summary>What turns a state's sizes into today's money: estimates are in it already, and fixed amounts are not.</summary>
    public double UnitOf(State state) => chain.Space.IsProportional(state) ? 1 : PriceLevel;

    /// <summary>The step to the end of the valuation month: the whole month's, for the share of it that is left.</summary>
    public Step RestOfMonth(int state, int ageAtMonthEnd) => restOfMonth > 0 && ageAtMonthEnd < chain.Horizon
        ? chain.Steps[Math.Max(0, ageAtMonthEnd - 1)][state].Blend(restOfMonth, Step.Idle(state))
        : Step.Idle(state);

    public Moments Of(in Holding holding) =>
        now[AgeOf(holding)][chain.NumberOf(holding.State)].Times(UnitOf(holding.State)).Over(holding.Sizes, holding.Squares, holding.Cubes);

    /// <summary>The value of a claim at the start of the month in which it is reported, in that day's money.</summary>
    public Moments OfReport(int delay) => delay < reports.Length ? reports[delay] : default;

    /// <summary>Today's value of 1 at the start of a month ahead. That of the valuation month is already past.</summary>
    public double DiscountToStartOf(int monthsAhead) => rest.Closing * Math.Pow(month.Closing, monthsAhead - 1);
}
