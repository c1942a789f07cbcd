namespace ClaimsLedger.Reserving;

/// <summary>The Markov chain of a segment: a step for each state and age up to the horizon, in the money of the day.</summary>
internal sealed class FittedChain
{
    private const int MonthsBeyondData = 120;

    // Beyond the oldest age seen, the last rates give way to the face value: by half in this many months.
    private const int FadeMonths = 12;

    // A thin state has two guesses to lean on: its estimates as they stand, and how all estimates have developed. The first is
    // short wherever handlers are, and the second too high for claims that have already been revised, so each has half.
    private const double PooledShare = 0.5;

    // A remnant of an estimate that is set afresh has grown a thousandfold. Where a thin window holds such a step, the chain
    // applies it to large estimates month after month, and their variance has no bound. No lognormal in use is wider than this.
    private const double MostCv = 4;

    // An average cost says less of a claim than its own estimate does, so this many moves outweigh it.
    private const double CredibleMoves = 3;

    // Stand-ins for the states that a later month may bring and this fit has not seen. No band has their number.
    private static readonly State UnseenEstimated = new(Phase.Open, Estimate: 1, Duration: 15);
    private static readonly State UnseenUnestimated = new(Phase.Open, Duration: 15);
    private static readonly State UnseenClosed = new(Phase.Settled, Duration: 15);

    private readonly Dictionary<int, int> numbers;
    private readonly double[] credibility;
    private readonly double?[]? mostCvs;

    public FittedChain(StateSpace space, Experience experience, Inflation inflation, Basis basis)
    {
        var smoother = AgeSmoother.From(basis);
        var exposed = experience.States;
        Space = space;
        States = [.. exposed.Select(seen => seen.State), UnseenEstimated, UnseenUnestimated, UnseenClosed];
        numbers = States.Index().ToDictionary(state => state.Item.Code, state => state.Index);
        OldestAge = experience.OldestAge;
        Face = FaceValue.Estimate(space, experience);
        Rates = Array.ConvertAll(exposed, SmoothAtEveryAge);
        Reports = experience.Reports is { } reports ? Smooth(reports, smoother.Windows(reports, reports.Exposure.Length)) : null;
        credibility = [.. exposed.Select(seen => Math.Max(0, CredibilityOf(seen))), 0, 0, 0];

        var faceSteps = Array.ConvertAll(States, state => state.IsOpen
            ? Face.Step(state, NumberOf(state), NumberOf(UnseenClosed), space.IsProportional(state) ? inflation.Excess : inflation.Growth)
            : Step.Idle(NumberOf(state)));
        var estimated = Array.FindAll(exposed, seen => seen.IsProportional);
        var pool = basis.Get(AdjustmentAssumptions.PoolThinStates) && estimated.Length > 0
            ? StateExperience.Pool(UnseenEstimated, estimated, space)
            : null;
        var pooled = pool is null ? null : SmoothAtEveryAge(pool);
        var pooledCredibility = pool is null ? 0 : PooledShare * CredibilityOf(pool);

        Steps = new Step[basis.Get(EstimationAssumptions.Horizon) ?? OldestAge + 1 + MonthsBeyondData][];
        Credibilities = new double[Steps.Length][];
        for (var age = 0; age < Steps.Length; age++)
        {
            Credibilities[age] = new double[States.Length];
            Steps[age] = new Step[States.Length];
            for (var state = 0; state < States.Length; state++)
            {
                var observed = state < Rates.Length ? Rates[state].Steps[Math.Min(age, OldestAge + 1)] : null;
                var share = Credibility(state, age);
                Credibilities[age][state] = share;
                var isAsBefore = age > OldestAge + 1 && share == Credibilities[age - 1][state] && Fade(age) == Fade(age - 1);
                Steps[age][state] = isAsBefore ? Steps[age - 1][state] : Blend(state, age, observed, share);
            }
        }

        // A claim with no estimate that outlasts ten years of its state's own rates is dormant, and no average claim.
        var cutShort = basis.Has(EstimationAssumptions.Horizon);
        AtHorizon = [.. States.Select((state, i) => Face.Of(state) * (cutShort || space.IsProportional(state) ? 1 : 1 - credibility[i]))];
        if (basis.Get(AdjustmentAssumptions.BoundVariance))
            mostCvs = Array.ConvertAll(States, state => space.IsProportional(state) ? MostCv : (double?)null);
        Values = Solve(MonthDiscount.None);
        ReportValues = ValuesOfReports(Values, MonthDiscount.None);

        // What a state's own rates leave is shared between those of all estimated claims and the face value.
        Step Blend(int state, int age, Step? observed, double share)
        {
            var (fallback, lent) = (faceSteps[state], pooledCredibility * Fade(age) * (1 - credibility[state]));
            if (lent > 0 && space.IsProportional(States[state]) && pooled!.Steps[Math.Min(age, OldestAge + 1)] is { } common)
                fallback = common.Redirect(NumberOf(UnseenEstimated), state).Blend(lent / (1 - share), fallback);
            return observed?.Blend(share, fallback) ?? fallback;
        }

        StateRates SmoothAtEveryAge(StateExperience seen) =>
            Smooth(seen, [.. smoother.Windows(seen, OldestAge + 1), smoother.WindowBeyond(seen, OldestAge)]);

        StateRates Smooth(StateExperience seen, AgeWindow[] windows) => new(seen, windows, NumberOf, inflation.Growth);

        double CredibilityOf(StateExperience seen) => Math.Min(1, seen.IsProportional
            ? seen.Exposure.Sum() / smoother.CredibleExposure
            : (seen.Exposure.Sum() - seen.Idle.Sum(idle => idle.Weighted.Count)) / Math.Min(CredibleMoves, smoother.CredibleExposure));
    }

    public StateSpace Space { get; }

    /// <summary>By number. Those that have <see cref="Rates"/> come first.</summary>
    public State[] States { get; }

    /// <summary>Each has a step for every age up to the oldest, and one more for all that are beyond it.</summary>
    public StateRates[] Rates { get; }

    /// <summary>The step from the unreported state to the end of the report month, by reporting delay.</summary>
    public StateRates? Reports { get; }

    /// <summary>By age and state.</summary>
    public Step[][] Steps { get; }

    /// <summary>The <see cref="Credibility"/> of each step.</summary>
    public double[][] Credibilities { get; }

    /// <summary>The undiscounted moments of what is still to pay, by age and state, per unit of size.</summary>
    public Moments[][] Values { get; }

    /// <summary>The undiscounted moments of a claim at the start of the month in which it is reported, by delay.</summary>
    public Moments[] ReportValues { get; }

    /// <summary>By state: what a unit that reaches the horizon is paid in the month after.</summary>
    public double[] AtHorizon { get; }

    public FaceValue Face { get; }

    public int OldestAge { get; }

    public int Horizon => Steps.Length;

    public int NumberOf(State state) => numbers.TryGetValue(state.Code, out var number)
        ? number
        : numbers[(!state.IsOpen ? UnseenClosed : state.HasEstimate ? UnseenEstimated : UnseenUnestimated).Code];

    public string NameOf(int state) => state < Rates.Length ? Space.NameOf(States[state]) : States[state].Phase.Name();

    /// <summary>The weight of a state's own rates at an age. The face value has the rest.</summary>
    public double Credibility(int state, int age)
    {
        if (age <= OldestAge)
            return credibility[state];

        // Carried on for ever, an estimate's growth would have no bound, and every closed claim would reopen in the end.
        return !States[state].IsOpen ? 0
            : Space.IsProportional(States[state]) ? credibility[state] * Fade(age)
            : credibility[state];
    }

    public Moments[][] Solve(MonthDiscount discount) =>
        Thiele.Solve(Steps, Array.ConvertAll(AtHorizon, value => new Moments(value * discount.Payment)), discount, mostCvs);

    public Moments[] ValuesOfReports(Moments[][] values, MonthDiscount discount) =>
        Array.ConvertAll(Reports?.Steps ?? [], step => step is null ? default : Thiele.Back(step, values[0], discount));

    private double Fade(int age) => age <= OldestAge ? 1 : Math.ScaleB(1, (OldestAge - age - FadeMonths / 2) / FadeMonths);
}
