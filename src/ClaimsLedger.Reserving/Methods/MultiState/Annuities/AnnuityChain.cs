using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>
/// Andersson's two submodels as one chain (section 3.1): fitted rates by the claim's age up to the threshold, and the
/// technical basis by the insured's age from there. Values are per unit of yearly benefit.
/// </summary>
internal sealed class AnnuityChain
{
    // Where a claim goes when its benefit expires. That ends its exposure, and is no transition.
    private static readonly State Expired = new(Phase.Voided);

    private readonly double[] degrees;
    private readonly Step[][] fitted;
    private readonly Step[][] technical;
    private readonly Moments[][] technicalValues;
    private readonly Dictionary<int, Moments[][]> fittedValues = [];

    /// <exception cref="RefusalException">The claims have too many degrees of disability.</exception>
    public AnnuityChain(IReadOnlyList<Annuitant> claims, YearMonth lastWholeMonth, Basis basis, HistoryStart? history)
    {
        Technical = TechnicalBasis.From(basis);
        States =
        [
            .. claims.SelectMany(claim => claim.Path).Select(step => step.State).Append(Disability.Dead).Distinct()
                .OrderBy(state => (state.IsDead, state.IsReopened, state.Degree)),
        ];
        degrees = [.. States.Select(state => state.Degree).Distinct().Order()];
        if (degrees.Length > State.MostBands)
        {
            throw new RefusalException(
                RefusalCode.TooManyDegrees,
                $"There are {degrees.Length} degrees of disability, and each is a state. Group them into {State.MostBands} or fewer.");
        }

        var (sums, recency, smoother) = (SumsOf(claims), Recency.From(basis, lastWholeMonth, history), AgeSmoother.From(basis));
        var experience = new Experience([sums], recency, inflation: 0);
        Unreported = new UnreportedClaims(sums, recency);
        OldestAge = experience.OldestAge;
        Rates =
        [
            .. States.Select(state => Array.Find(experience.States, seen => !state.IsDead && seen.State == StateOf(state)))
                .Select(seen => seen is null ? null : new AnnuityRates(seen, smoother, OldestAge, NumberOf)),
        ];

        var threshold = basis.Get(AnnuityAssumptions.ThresholdAge);
        fitted = [.. Enumerable.Range(0, threshold).Select(age => States.Select((_, state) => FittedStep(state, age)).ToArray())];
        technical =
            [.. Enumerable.Range(0, Technical.Expiry).Select(life => States.Select((_, state) => TechnicalStep(state, life)).ToArray())];
        technicalValues = Thiele.Solve(technical, new Moments[States.Length], MonthDiscount.None);
    }

    /// <summary>By number. The dead come last.</summary>
    public Disability[] States { get; }

    /// <summary>By state. Null where no claim has begun a month in it.</summary>
    public AnnuityRates?[] Rates { get; }

    public TechnicalBasis Technical { get; }

    public UnreportedClaims Unreported { get; }

    public int OldestAge { get; }

    public int Threshold => fitted.Length;

    /// <summary>The steps from an age of a claim, by state. The benefit must not have expired by then.</summary>
    public Step[] StepsAt(int age, int lifeAtReport) => age < Threshold ? fitted[age] : technical[lifeAtReport + age];

    /// <summary>The moments at an age of a claim, by state. They end at its own expiry, which the paper disregards.</summary>
    public Moments[] ValuesAt(int age, int lifeAtReport)
    {
        var months = Math.Clamp(Technical.Expiry - lifeAtReport, 0, Threshold);
        if (age >= months)
            return technicalValues[Math.Min(lifeAtReport + age, Technical.Expiry)];
        if (!fittedValues.TryGetValue(lifeAtReport, out var values))
        {
            fittedValues[lifeAtReport] = values =
                Thiele.Solve(fitted[..months], technicalValues[lifeAtReport + months], MonthDiscount.None);
        }
        return values[age];
    }

    /// <summary>The paper's V^G-82, undiscounted, at an age of the insured in months.</summary>
    public double TechnicalValue(int state, int life) => technicalValues[Math.Min(life, Technical.Expiry)][state].Mean;

    private Step FittedStep(int state, int age) =>
        new([.. (Rates[state]?.At(age) ?? [(state, 1)]).Select(next => Outcome.Of(next.To, next.Probability, States[state].Payment))]);

    private Step TechnicalStep(int state, int life)
    {
        var (survival, payment) = (Technical.Survival(life), States[state].Payment);
        return new(Outcome.Of(state, survival, payment), Outcome.Of(States.Length - 1, 1 - survival, payment));
    }

    private State StateOf(Disability state) =>
        new(state.IsDead ? Phase.Settled : state.IsReopened ? Phase.Reopened : Phase.Open, (byte)Array.IndexOf(degrees, state.Degree));

    private int NumberOf(State state) => Array.FindIndex(States, known => StateOf(known) == state);

    private StateSums SumsOf(IEnumerable<Annuitant> claims)
    {
        var sums = new StateSums(StateSpace.Default);
        foreach (var claim in claims)
        {
            var expiry = claim.Reported + Math.Max(0, Technical.Expiry - claim.LifeAtReport);
            var path = claim.Path.Where(step => step.Month < expiry).Select(step => (step.Month, State: StateOf(step.State)));
            sums.AddSteps(
                claim.Origin, path.Append((Month: expiry, State: Expired)).Select(step => new Standing(step.Month, step.State, 1, 0)));
        }

        return sums;
    }
}
