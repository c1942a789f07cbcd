namespace ClaimsLedger.Reserving;

/// <summary>The expected payments of some disability claims, and how they depend on the fitted rates.</summary>
internal sealed class AnnuityLiability(AnnuityChain chain)
{
    private readonly int states = chain.States.Length;

    // By age, state and next state.
    private readonly double[] sumsAtRisk = new double[chain.Threshold * chain.States.Length * chain.States.Length];
    private double[] payments = new double[chain.Technical.Expiry + 1];
    private double[] toDiscount = new double[chain.Technical.Expiry + 1];

    /// <summary>By months ahead, each at the end of its month.</summary>
    public double[] Payments => payments;

    /// <summary>The payments, with those beyond the threshold brought back to it at the technical rate, if there is one.</summary>
    public double[] ToDiscount => toDiscount;

    public double ParameterVariance =>
        chain.Rates.Select((rates, state) => rates?.Variance(chain.Threshold, (age, to) => sumsAtRisk[At(age, state, to)]) ?? 0).Sum();

    /// <summary>Adds a claim by Kolmogorov's forward equation, and gives its moments by Thiele's backward one.</summary>
    /// <param name="age">At the end of the valuation month.</param>
    public Moments Add(Annuitant claim, Disability disability, int age, double restOfMonth)
    {
        var (state, life) = (Array.IndexOf(chain.States, disability), claim.LifeAtReport);
        var months = chain.Technical.Expiry - life - age;
        if (disability.IsDead || months < 0 || life >= chain.Technical.Expiry)
            return default;

        var first = chain.StepsAt(Math.Max(0, age - 1), life)[state].Blend(restOfMonth, Step.Idle(state));
        var (benefits, next) = (new double[states], new double[states]);
        Pay(0, claim.Benefit * Take(first, 1, benefits), threshold: 0);
        for (var ahead = 1; ahead <= months; ahead++)
        {
            var (now, paid) = (age + ahead - 1, 0.0);
            Array.Clear(next);
            for (var from = 0; from < states; from++)
            {
                if (benefits[from] == 0)
                    continue;
                paid += Take(chain.StepsAt(now, life)[from], benefits[from], next);
                if (now < chain.Threshold)
                    AddSumsAtRisk(now, from, life, claim.Benefit * benefits[from]);
            }

            Pay(ahead, claim.Benefit * paid, Math.Max(0, chain.Threshold - age));
            (benefits, next) = (next, benefits);
        }

        return Thiele.Back(first, chain.ValuesAt(age, life), MonthDiscount.None).Times(claim.Benefit);
    }

    /// <summary>Adds a multiple of other claims, whose payments start some months later.</summary>
    public void Add(AnnuityLiability other, double times, int monthsLater)
    {
        Array.Resize(ref payments, Math.Max(payments.Length, other.payments.Length + monthsLater));
        Array.Resize(ref toDiscount, payments.Length);
        Vectors.AddScaled(payments.AsSpan(monthsLater), other.payments, times);
        Vectors.AddScaled(toDiscount.AsSpan(monthsLater), other.toDiscount, times);
        Vectors.AddScaled(sumsAtRisk, other.sumsAtRisk, times);
    }

    private static double Take(Step step, double probability, double[] next)
    {
        foreach (ref readonly var outcome in step.Outcomes)
            next[outcome.To] += probability * outcome.Probability;
        return probability * step.Payment;
    }

    private void Pay(int ahead, double amount, int threshold)
    {
        payments[ahead] += amount;
        if (chain.Technical.Interest is { } interest && ahead > threshold)
            toDiscount[threshold] += amount * Math.Pow(1 + interest, (threshold - ahead) / 12.0);
        else
            toDiscount[ahead] += amount;
    }

    private void AddSumsAtRisk(int age, int from, int life, double benefit)
    {
        var (before, after) = (chain.ValuesAt(age, life)[from].Mean, chain.ValuesAt(age + 1, life));
        for (var to = 0; to < states; to++)
            sumsAtRisk[At(age, from, to)] += benefit * (chain.States[from].Payment + after[to].Mean - before);
    }

    private int At(int age, int from, int to) => (age * states + from) * states + to;
}
