using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>What was seen of one transition, by age. Staying in a state is a transition too.</summary>
internal sealed class Transition(State to, int ages)
{
    public State To => to;

    /// <summary>Weighted for recency, in the money of the last whole month.</summary>
    public PowerSums[] Sums { get; } = new PowerSums[ages];

    /// <summary>The same with each weight squared, as the variance of a weighted sum needs.</summary>
    public PowerSums[] SquareWeighted { get; } = new PowerSums[ages];

    /// <summary>The plain number of claim-months.</summary>
    public double[] Occurrences { get; } = new double[ages];
}

/// <summary>What was seen of the claims in one state. For the unreported state, an age is a reporting delay.</summary>
internal sealed class StateExperience(State state, int ages)
{
    private readonly SortedList<int, Transition> transitions = [];

    public State State => state;

    public IList<Transition> Transitions => transitions.Values;

    /// <summary>Weighted claim-months by age. A claim counts for as long as it is seen, so one that is still open counts too.</summary>
    public double[] Exposure { get; } = new double[ages];

    public void Add(State to, int age, in PowerSums sums, double weight)
    {
        if (!transitions.TryGetValue(to.Code, out var transition))
            transitions.Add(to.Code, transition = new Transition(to, ages));
        transition.Sums[age].Add(sums, weight);
        transition.SquareWeighted[age].Add(sums, weight * weight);
        transition.Occurrences[age] += sums[Power.Count];
        Exposure[age] += weight * sums[Power.Count];
    }
}

/// <summary>Occurrences, exposure and amounts by state and age, summed over the calendar months.</summary>
internal sealed class Experience
{
    private readonly SortedList<int, StateExperience> states = [];
    private readonly int ages;
    private readonly int delays;

    /// <param name="inflation">The yearly rate at which past amounts are brought to the money of the last whole month.</param>
    public Experience(StateSums sums, Recency recency, double inflation)
    {
        var months = sums.Steps(recency.Last).ToList();
        ages = Math.Max(1, months.Count - 1);
        delays = months.Select(month => month.Page.Count > 0 ? month.Page.CellAt(month.Page.Count - 1).Age + 1 : 1).DefaultIfEmpty(1).Max();
        var holdings = new Holdings();
        foreach (var (month, page) in months)
        {
            holdings.Leave(month, page);
            if (recency.Weight(month) is > 0 and var weight)
                AddMonth(month, page, holdings, weight, new PriceIndex(sums.Space, inflation, recency.Last - month));
            holdings.Enter(month, page);
        }

        var reported = States.Where(seen => seen.State != State.Unreported);
        OldestAge = reported.Select(seen => Array.FindLastIndex(seen.Exposure, claims => claims > 0)).DefaultIfEmpty(-1).Max();
    }

    /// <summary>The states in which a claim has begun a month, in order.</summary>
    public IList<StateExperience> States => states.Values;

    /// <summary>The oldest age at which a claim has begun a month, or -1 if none has.</summary>
    public int OldestAge { get; }

    public StateExperience? Of(State state) => states.GetValueOrDefault(state.Code);

    private void AddMonth(YearMonth month, SumsPage page, Holdings idle, double weight, PriceIndex index)
    {
        for (var i = 0; i < page.Count; i++)
        {
            var cell = page.CellAt(i);
            var (from, to) = (State.Of(cell.From), State.Of(cell.To));
            Open(from).Add(to, cell.Age, page.SumsAt(i).ToDoubles().Times(index.Factors(from, to)), weight);
        }

        foreach (var (reported, state, count, sizes, squares, cubes) in idle.All())
            Open(state).Add(state, month - 1 - reported, PowerSums.Idle(count, sizes, squares, cubes).Times(index.Factors(state, state)), weight);
    }

    private StateExperience Open(State state)
    {
        if (!states.TryGetValue(state.Code, out var seen))
            states.Add(state.Code, seen = new StateExperience(state, state == State.Unreported ? delays : ages));
        return seen;
    }

    /// <summary>Indexes one month's amounts. An opening estimate is a month older than the rest, and a size of 1 is not money.</summary>
    private sealed class PriceIndex
    {
        private readonly StateSpace space;
        private readonly PowerSums[] factors;

        public PriceIndex(StateSpace space, double inflation, int monthsAgo)
        {
            this.space = space;
            var (opening, closing) = (Math.Pow(1 + inflation, (monthsAgo + 1) / 12.0), Math.Pow(1 + inflation, monthsAgo / 12.0));
            factors =
            [
                PowerSums.Of(1, closing, 1), PowerSums.Of(1, closing, closing),
                PowerSums.Of(opening, closing, 1), PowerSums.Of(opening, closing, closing),
            ];
        }

        public ref readonly PowerSums Factors(State from, State to) =>
            ref factors[(space.IsProportional(from) ? 2 : 0) + (space.IsProportional(to) ? 1 : 0)];
    }
}
