using System.Runtime.CompilerServices;

namespace ClaimsLedger.Reserving;

/// <summary>What was seen of one transition, by age. Staying in a state is a transition too.</summary>
internal sealed class Transition(State to, int ages)
{
    private (int[] All, int[] Below) seen;

    public State To => to;

    /// <summary>Weighted for recency, in the money of the last whole month.</summary>
    public PowerSums[] Sums { get; } = new PowerSums[ages];

    /// <summary>The plain number of claim-months.</summary>
    public double[] Occurrences { get; } = new double[ages];

    /// <summary>Those of a run of ages at which it occurred, in order. To be read only once the sums are complete.</summary>
    public ReadOnlySpan<int> AgesSeen(int first, int count)
    {
        var (all, below) = seen.All is null ? seen = Index() : seen;
        return count == 0 ? [] : all.AsSpan(below[first]..below[first + count]);
    }

    private (int[] All, int[] Below) Index()
    {
        var (all, below) = (new int[ages], new int[ages + 1]);
        for (var age = 0; age < ages; age++)
        {
            all[below[age]] = age;
            below[age + 1] = below[age] + (Occurrences[age] > 0 ? 1 : 0);
        }

        return (all, below);
    }
}

/// <summary>
/// The claim-months of one state and age in which nothing moved. They are most of all claim-months, so they are kept
/// short.
/// </summary>
internal struct IdleMonths
{
    public Sizes Weighted;
    public double Count;

    /// <summary>The sizes' squares, each with its weight squared.</summary>
    public double SquareWeighted;

    public Timing Timing;

    /// <summary>What a change in the level of estimates added to the weighted sizes, and when.</summary>
    public double Restated;

    public Timing RestatedTiming;
}

/// <summary>Opening sizes, and when they were seen, in months from the last whole one: what a trend's regression needs.</summary>
internal struct Timing
{
    public double Sizes;
    public double Months;
    public double MonthsSquared;

    public readonly double Centre => Sizes > 0 ? Months / Sizes : 0;

    public readonly double Spread => MonthsSquared - Months * Centre;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double size, int month)
    {
        Sizes += size;
        Months += size * month;
        MonthsSquared += size * month * month;
    }
}

/// <summary>What was seen of the claims in one state, by age. For the unreported state, an age is a reporting delay.</summary>
internal sealed class StateExperience(State state, bool isProportional, int ages)
{
    private readonly SortedList<int, Transition> transitions = [];

    public State State => state;

    public bool IsProportional => isProportional;

    public IList<Transition> Transitions => transitions.Values;

    /// <summary>Weighted claim-months. A claim counts for as long as it is seen, so one that is still open counts too.</summary>
    public double[] Exposure { get; } = new double[ages];

    /// <summary>Claim-months, each with its weight squared.</summary>
    public double[] SquareWeightedExposure { get; } = new double[ages];

    /// <summary>Weighted opening sizes, each times its report month counted from the last whole month.</summary>
    public double[] Cohorts { get; } = new double[ages];

    public Timing[] Timing { get; } = new Timing[ages];

    public IdleMonths[] Idle { get; } = new IdleMonths[ages];

    /// <summary>The finished experience of several states with estimates, as that of one. Moves among such states stay in it.</summary>
    public static StateExperience Pool(State pooled, IReadOnlyList<StateExperience> states, StateSpace space)
    {
        var all = new StateExperience(pooled, isProportional: true, states[0].Exposure.Length);
        foreach (var seen in states)
        {
            Vectors.AddScaled(all.Exposure, seen.Exposure, 1);
            Vectors.AddScaled(all.SquareWeightedExposure, seen.SquareWeightedExposure, 1);
            foreach (var transition in seen.Transitions)
            {
                var sum = all.To(space.IsProportional(transition.To) ? pooled : transition.To);
                Vectors.AddScaled(sum.Occurrences, transition.Occurrences, 1);
                for (var age = 0; age < sum.Sums.Length; age++)
                    sum.Sums[age].Add(transition.Sums[age], 1);
            }
        }

        return all;
    }

    public Transition To(State next)
    {
        if (!transitions.TryGetValue(next.Code, out var transition))
            transitions.Add(next.Code, transition = new Transition(next, ages));
        return transition;
    }

    /// <summary>Counts claims that began a month at an age, whether they then moved or not.</summary>
    /// <param name="size">Their opening sizes, in the money of the last whole month.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Expose(int age, double count, double size, in MonthWeight month)
    {
        Exposure[age] += month.Weight * count;
        SquareWeightedExposure[age] += month.Weight * month.Weight * count;
        Cohorts[age] += month.Weight * size * (month.Offset - 1 - age);
        Timing[age].Add(month.TrendWeight * size, month.Offset);
    }

    /// <param name="restated">The share by which the month's change in the level of estimates moves their sizes.</param>
    public void AddIdle(int age, in Sizes sizes, double prices, in MonthWeight month, double restated)
    {
        Expose(age, sizes.Count, sizes.Sum * prices, month);
        ref var idle = ref Idle[age];
        idle.Weighted += sizes.Weighted(month.Weight, prices);
        idle.Count += sizes.Count;
        idle.SquareWeighted += month.Weight * month.Weight * prices * prices * sizes.Squares;
        idle.Timing.Add(month.TrendWeight * sizes.Sum * prices, month.Offset);
        if (restated == 0)
            return;
        idle.Restated += month.Weight * sizes.Sum * prices * restated;
        idle.RestatedTiming.Add(month.TrendWeight * sizes.Sum * prices * restated, month.Offset);
    }

    /// <summary>Joins the idle months to those that moved money within the state.</summary>
    /// <param name="kept">What is left of an idle size after a month, in constant money.</param>
    public void Finish(double kept)
    {
        var (stay, factors) = (To(state), PowerSums.Of(1, 0, kept));
        for (var age = 0; age < ages; age++)
        {
            stay.Sums[age].Add(PowerSums.Idle(Idle[age].Weighted), factors);
            stay.Sums[age][Power.C] += kept * Idle[age].Restated;
            stay.Occurrences[age] += Idle[age].Count;
        }
    }
}
