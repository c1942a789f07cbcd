namespace ClaimsLedger.Reserving;

/// <summary>The smoothed steps out of one state: occurrence over exposure, and amounts over opening sizes.</summary>
internal sealed class StateRates
{
    private readonly double[] openingSizes;

    /// <param name="growth">A month's future inflation, as a factor.</param>
    public StateRates(StateExperience seen, AgeWindow[] windows, Func<State, int> numberOf, double growth)
    {
        Seen = seen;
        Windows = windows;
        Steps = new Step?[windows.Length];
        openingSizes = new double[windows.Length];
        MeanCohorts = new double[windows.Length];
        var inflation = PowerSums.Of(1, growth, growth);
        Transition[] transitions = [.. seen.Transitions];
        var targets = Array.ConvertAll(transitions, transition => numberOf(transition.To));
        var outcomes = new List<Outcome>(targets.Length);
        var smoothed = new PowerSums[targets.Length];
        for (var age = 0; age < windows.Length; age++)
        {
            PowerSums total = default;
            for (var k = 0; k < targets.Length; k++)
            {
                smoothed[k] = windows[age].Sum(transitions[k]);
                total.Add(smoothed[k], 1);
            }

            openingSizes[age] = total[Power.O];
            if (openingSizes[age] <= 0)
                continue;

            MeanCohorts[age] = windows[age].Sum(seen.Cohorts) / total[Power.O];
            var perUnit = PerUnit(total).Times(inflation);
            outcomes.Clear();
            for (var k = 0; k < targets.Length; k++)
            {
                if (smoothed[k][Power.Count] > 0)
                    outcomes.Add(new Outcome(targets[k], smoothed[k].Times(perUnit)));
            }

            Steps[age] = new Step([.. outcomes]);
        }
    }

    public StateExperience Seen { get; }

    public AgeWindow[] Windows { get; }

    /// <summary>By age. Null where the estimates in the window are too small to measure.</summary>
    public Step?[] Steps { get; }

    /// <summary>By age: the mean report month of the sizes behind the rates, counted from the last whole month.</summary>
    public double[] MeanCohorts { get; }

    /// <summary>
    /// Adds, for each age observed, how far a unit of residual there moves the value of <paramref name="size"/> at an age.
    /// </summary>
    public void AddLeverage(Span<double> byAgeObserved, int age, double size)
    {
        if (openingSizes[age] > 0)
            Vectors.AddScaled(byAgeObserved[Windows[age].First..], Windows[age].Weights, size / openingSizes[age]);
    }

    // Each power is divided by the opening sizes' sum of the same degree, which scales it to a claim of size 1.
    private static PowerSums PerUnit(in PowerSums total)
    {
        PowerSums factors = default;
        for (var power = 0; power < Power.Length; power++)
        {
            var sum = total[power switch { Power.Count => Power.Count, < Power.OO => Power.O, < Power.OOO => Power.OO, _ => Power.OOO }];
            factors[power] = sum > 0 ? 1 / sum : 0;
        }

        return factors;
    }
}
