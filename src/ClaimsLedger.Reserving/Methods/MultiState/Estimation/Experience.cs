namespace ClaimsLedger.Reserving;

/// <summary>
/// Occurrences, exposure and amounts by state and age, summed over the calendar months. The sums hold only the claims
/// that moved, so those that lay idle are found by rolling each report month's claims forward through its entries and exits.
/// </summary>
internal sealed class Experience
{
    private readonly SortedList<int, (StateExperience Seen, Sizes[] ByCohort)> states = [];
    private readonly StateSpace space;
    private readonly int ages;
    private readonly int delays;

    /// <param name="segments">Taken as one. They are in one space, and their doubles are added in this order.</param>
    /// <param name="inflation">The yearly rate at which past amounts are brought to the money of the last whole month.</param>
    public Experience(IReadOnlyList<StateSums> segments, Recency recency, double inflation, Restatement? restatement = null)
    {
        (space, Inflation, Restatement) = (segments[0].Space, inflation, restatement ?? Restatement.None);
        Months =
        [
            .. segments.SelectMany(sums => sums.Steps(recency.Last)).GroupBy(step => step.Month, step => step.Moves)
                .OrderBy(month => month.Key.Index).Select(month => (recency.Of(month.Key), month.ToArray())),
        ];
        ages = Math.Max(1, Months.Count - 1);
        delays = Months.SelectMany(month => month.Moves).Max(moves => moves.All is [.., var last] ? last.Age + 1 : (int?)null) ?? 1;
        foreach (var (cohort, (month, moves)) in Months.Index())
            Roll(cohort, month, moves);

        StateExperience[] seen = [.. states.Values.Select(state => state.Seen).Where(state => state.Exposure.Any(claims => claims > 0))];
        Reports = Array.Find(seen, state => state.State == State.Unreported);
        States = Array.FindAll(seen, state => state != Reports);
        foreach (var state in States)
            state.Finish(Kept(state));
        OldestAge = States.Select(state => Array.FindLastIndex(state.Exposure, claims => claims > 0)).DefaultIfEmpty(-1).Max();
    }

    /// <summary>From the month of the first report to the last whole one, with the moves of each segment.</summary>
    public IReadOnlyList<(MonthWeight Month, Moves[] Moves)> Months { get; }

    public double Inflation { get; }

    public Restatement Restatement { get; }

    /// <summary>The states in which a claim has begun a month, in order.</summary>
    public StateExperience[] States { get; }

    /// <summary>How claims have left the unreported state, by delay.</summary>
    public StateExperience? Reports { get; }

    /// <summary>The oldest age at which a claim has begun a month, or -1 if none has.</summary>
    public int OldestAge { get; }

    /// <summary>What is left of an idle size after a month, in constant money.</summary>
    public double Kept(StateExperience state) => state.IsProportional ? Math.Pow(1 + Inflation, -1 / 12.0) : 1;

    private void Roll(int cohort, MonthWeight month, Moves[] segments)
    {
        var parts = Array.ConvertAll(segments, moves => (moves, Array.ConvertAll(moves.States, Open)));
        foreach (var (moves, named) in parts)
        {
            foreach (ref readonly var move in moves.All)
            {
                if (!move.IsReport)
                    named[move.From].ByCohort[cohort - 1 - move.Age] -= Sizes.Opening(move.Sums);
            }
        }

        var prices = new PriceIndex(Inflation, -month.Offset);
        if (month.Weight > 0)
            AddIdle(cohort, month, prices);

        foreach (var (moves, named) in parts)
        {
            if (month.Weight > 0)
                AddMoves(Array.ConvertAll(named, state => state.Seen), moves, month, prices);
            foreach (ref readonly var move in moves.All)
                named[move.To].ByCohort[move.IsReport ? cohort : cohort - 1 - move.Age] += Sizes.Closing(move.Sums);
        }
    }

    private void AddIdle(int cohorts, MonthWeight month, PriceIndex prices)
    {
        foreach (var (seen, byCohort) in states.Values)
        {
            for (var cohort = 0; cohort < cohorts; cohort++)
            {
                var age = cohorts - 1 - cohort;
                if (byCohort[cohort].Count <= 0 || !Restatement.Counts(month, age))
                    continue;
                var (opening, closing) = seen.IsProportional ? Restatement.Deflators(month, age) : (1, 1);
                seen.AddIdle(age, byCohort[cohort], prices.Opening(seen.IsProportional) * opening, month, closing / opening - 1);
            }
        }
    }

    private void AddMoves(StateExperience[] named, Moves moves, MonthWeight month, PriceIndex prices)
    {
        Span<PowerSums> factors = stackalloc PowerSums[4];
        for (var kind = 0; kind < factors.Length; kind++)
            factors[kind].Add(PowerSums.Of(prices.Opening(kind >= 2), prices.Payment, prices.Closing(kind % 2 == 1)), month.Weight);

        var transitions = new Transition?[named.Length * named.Length];
        foreach (ref readonly var move in moves.All)
        {
            if (!Restatement.Counts(month, move))
                continue;
            var (from, to) = (named[move.From], named[move.To]);
            var transition = transitions[move.From * named.Length + move.To] ??= from.To(to.State);
            ref readonly var inMoney = ref factors[(from.IsProportional ? 2 : 0) + (to.IsProportional ? 1 : 0)];
            var (opening, closing) = Restatement.Deflators(month, move);
            (opening, closing) = (from.IsProportional ? opening : 1, to.IsProportional ? closing : 1);
            if (opening == 1 && closing == 1)
                transition.Sums[move.Age].Add(move.Sums, inMoney);
            else
                transition.Sums[move.Age].Add(move.Sums, inMoney.Times(PowerSums.Of(opening, 1, closing)));
            transition.Occurrences[move.Age] += move.Sums[Power.Count];
            from.Expose(move.Age, move.Sums[Power.Count], move.Sums[Power.O] * prices.Opening(from.IsProportional) * opening, month);
        }
    }

    private (StateExperience Seen, Sizes[] ByCohort) Open(State state)
    {
        if (!states.TryGetValue(state.Code, out var entry))
        {
            var seen = new StateExperience(state, space.IsProportional(state), state == State.Unreported ? delays : ages);
            states.Add(state.Code, entry = (seen, new Sizes[Months.Count]));
        }

        return entry;
    }
}
