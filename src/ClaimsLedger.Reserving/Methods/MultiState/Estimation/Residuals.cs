namespace ClaimsLedger.Reserving;

/// <summary>
/// The residuals of a fitted chain. A past claim-month's residual is X + C V_k(t+1) - O V_j(t): what it paid and what it
/// was then worth, less what it was worth before. Under the model these have mean nil and are uncorrelated.
/// </summary>
internal sealed class Residuals
{
    private readonly FittedChain chain;
    private readonly double growth;
    private readonly Restatement restatement;

    public Residuals(FittedChain chain, Experience experience, double growth)
    {
        (this.chain, this.growth, restatement) = (chain, growth, experience.Restatement);
        Squares = [.. chain.Rates.Select(rates => new double[rates.Seen.Exposure.Length]), new double[chain.ReportValues.Length]];
        foreach (var (month, segments) in experience.Months.Where(month => month.Month.Weight > 0))
            Array.ForEach(segments, moves => AddMoves(moves, month, new PriceIndex(experience.Inflation, -month.Offset)));
        foreach (var (state, rates) in chain.Rates.Index())
            AddIdle(state, rates.Seen, experience.Kept(rates.Seen));
    }

    /// <summary>Their squares, each with its weight squared, by state and age. The reports come last, by delay.</summary>
    public double[][] Squares { get; }

    /// <summary>The residuals of claims with an estimate, each times how late it was seen for its state and age.</summary>
    public double TrendScore { get; private set; }

    /// <summary>The variance of <see cref="TrendScore"/>.</summary>
    public double TrendVariance { get; private set; }

    private void AddMoves(Moves moves, MonthWeight month, PriceIndex prices)
    {
        var numbers = Array.ConvertAll(moves.States, chain.NumberOf);
        var proportional = Array.ConvertAll(moves.States, chain.Space.IsProportional);
        var values = chain.Values;
        var perPayment = growth * prices.Payment;
        foreach (ref readonly var move in moves.All)
        {
            if ((!move.IsReport && move.Age >= chain.Horizon) || !restatement.Counts(month, move))
                continue;
            var (from, to, age) = (numbers[move.From], numbers[move.To], move.Age);
            var valueBefore = move.IsReport ? chain.ReportValues[age].Mean : values[age][from].Mean;
            var valueAfter = values[move.IsReport ? 0 : age + 1][to].Mean;

            // The residual is these three times the opening size, the payment and the closing size.
            var (opening, closing) = restatement.Deflators(month, move);
            var perOpening = -prices.Opening(proportional[move.From]) * (proportional[move.From] ? opening : 1) * valueBefore;
            var perClosing = growth * prices.Closing(proportional[move.To]) * (proportional[move.To] ? closing : 1) * valueAfter;
            var squares = double.MaxNative(move.Sums.Squares(perOpening, perPayment, perClosing), 0);
            Squares[move.IsReport ? ^1 : from][age] += month.Weight * month.Weight * squares;
            if (!proportional[move.From])
                continue;
            var residual = perOpening * move.Sums[Power.O] + perPayment * move.Sums[Power.X] + perClosing * move.Sums[Power.C];
            var lateness = month.TrendWeight * (month.Offset - chain.Rates[from].Seen.Timing[age].Centre);
            TrendScore += lateness * residual;
            TrendVariance += lateness * lateness * squares;
        }
    }

    // Idle months add little to the trend's variance beside the moves, and it is left out.
    private void AddIdle(int state, StateExperience seen, double kept)
    {
        for (var age = 0; age < Math.Min(seen.Idle.Length, chain.Horizon); age++)
        {
            var (idle, perUnit) = (seen.Idle[age], growth * kept * chain.Values[age + 1][state].Mean - chain.Values[age][state].Mean);
            Squares[state][age] += perUnit * perUnit * idle.SquareWeighted;
            if (!seen.IsProportional)
                continue;
            var (centre, perRestated) = (seen.Timing[age].Centre, growth * kept * chain.Values[age + 1][state].Mean);
            TrendScore += perUnit * (idle.Timing.Months - idle.Timing.Sizes * centre);
            TrendScore += perRestated * (idle.RestatedTiming.Months - idle.RestatedTiming.Sizes * centre);
        }
    }
}
