namespace ClaimsLedger.Reserving;

/// <summary>A chain's Thiele values at one point of a month and one rate of interest. No claim's balance enters them.</summary>
internal sealed class ChainValues
{
    private readonly FittedChain chain;
    private readonly double restOfMonth;

    public ChainValues(FittedChain chain, double restOfMonth, double interest)
    {
        (this.chain, this.restOfMonth) = (chain, restOfMonth);
        (Month, Rest) = (MonthDiscount.At(interest), MonthDiscount.At(interest, restOfMonth));
        Now = AtMonthEnds = interest == 0 ? chain.Values : chain.Solve(Month);
        Reports = interest == 0 ? chain.ReportValues : chain.ValuesOfReports(AtMonthEnds, Month);
        if (restOfMonth > 0)
            Now = [.. AtMonthEnds.Select((values, age) => values.Select((_, state) => Prorate(age, state)).ToArray())];
    }

    public MonthDiscount Month { get; }

    /// <summary>That of the rest of the valuation month.</summary>
    public MonthDiscount Rest { get; }

    /// <summary>By age and state, per unit of size.</summary>
    public Moments[][] AtMonthEnds { get; }

    /// <summary>The same at the valuation date.</summary>
    public Moments[][] Now { get; }

    /// <summary>By reporting delay.</summary>
    public Moments[] Reports { get; }

    /// <summary>The whole step of the valuation month, below the horizon. A claim that was reported in it takes its first.</summary>
    public Step StepOfThisMonth(int state, int ageAtMonthEnd) => chain.Steps[Math.Max(0, ageAtMonthEnd - 1)][state];

    // A claim takes the month's step with the probability of the share that is left, and else stays as it is.
    private Moments Prorate(int age, int state) => age == chain.Horizon
        ? AtMonthEnds[age][state]
        : Thiele.Back(StepOfThisMonth(state, age), AtMonthEnds[age], Rest).Blend(restOfMonth, AtMonthEnds[age][state].Times(Rest.Closing));
}
