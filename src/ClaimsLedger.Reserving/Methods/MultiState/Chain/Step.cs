namespace ClaimsLedger.Reserving;

/// <summary>What comes of a month that ends in the state numbered <paramref name="To"/>, per unit of opening size.</summary>
/// <param name="Powers">The expectation of each power on that event: the count is its probability, and X its expected payment.</param>
internal readonly record struct Outcome(int To, PowerSums Powers)
{
    public readonly PowerSums Powers = Powers;

    public double Probability => Powers[Power.Count];

    public double Payment => Powers[Power.X];

    public double Closing => Powers[Power.C];

    /// <summary>A transition with a known payment: the paper's p_jk and c_j + c_jk.</summary>
    public static Outcome Of(int to, double probability, double payment = 0, double closing = 1)
    {
        PowerSums powers = default;
        powers.Add(PowerSums.Of(1, payment, closing), probability);
        return new Outcome(to, powers);
    }
}


/// <summary>One month from one state at one age: a row of the transition matrix, with its payments.</summary>
internal sealed class Step
{
    private readonly Outcome[] outcomes;
    private readonly Flow[] flows;

    public Step(params Outcome[] outcomes)
    {
        (this.outcomes, flows) = (outcomes, new Flow[outcomes.Length]);
        for (var i = 0; i < outcomes.Length; i++)
        {
            flows[i] = new Flow(outcomes[i].To, outcomes[i].Closing);
            Payment += outcomes[i].Payment;
        }
    }

    public ReadOnlySpan<Outcome> Outcomes => outcomes;

    /// <summary>All that a projection of expected sizes reads of the outcomes, in a tenth of their memory.</summary>
    public ReadOnlySpan<Flow> Flows => flows;

    /// <summary>The expected payment, per unit of opening size.</summary>
    public double Payment { get; }

    public static Step Idle(int state) => new(Outcome.Of(state, 1));

    /// <summary>The same step, but with what ended in the state <paramref name="from"/> ending in <paramref name="to"/>.</summary>
    public Step Redirect(int from, int to) =>
        new(Array.ConvertAll(outcomes, outcome => outcome.To == from ? outcome with { To = to } : outcome));

    /// <summary>This step with probability <paramref name="share"/>, and else <paramref name="other"/>.</summary>
    public Step Blend(double share, Step other)
    {
        if (share is <= 0 or >= 1)
            return share > 0 ? this : other;

        var (blended, count) = (new Outcome[Outcomes.Length + other.Outcomes.Length], 0);
        foreach (var (step, weight) in (ReadOnlySpan<(Step, double)>)[(this, share), (other, 1 - share)])
        {
            foreach (ref readonly var outcome in step.Outcomes)
            {
                PowerSums powers = default;
                powers.Add(outcome.Powers, weight);
                blended[count++] = new Outcome(outcome.To, powers);
            }
        }

        return new Step(blended);
    }
}
