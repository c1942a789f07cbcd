namespace ClaimsLedger.Reserving;

/// <summary>
/// What a claim is taken to be worth where experience is silent: its case estimate, or without one an average cost. It
/// stands in for thin states, for ages beyond the data, and at the horizon.
/// </summary>
/// <param name="AverageCost">What an open claim with no estimate has come to cost.</param>
/// <param name="ClosingRate">The share of open claims that close in a month.</param>
internal sealed record FaceValue(StateSpace Space, double AverageCost, double ClosingRate)
{
    public static FaceValue Estimate(StateSpace space, Experience experience)
    {
        // One closure in a year of exposure is assumed, so that a new segment has a rate.
        double exposure = 12, closures = 1, unestimatedCost = 0, unestimatedExits = 0, firstCost = 0, firstCount = 0;
        foreach (var seen in experience.States.Where(seen => seen.State.IsOpen).Append(experience.Reports).OfType<StateExperience>())
        {
            foreach (var transition in seen.Transitions)
            {
                PowerSums sums = default;
                foreach (ref readonly var atAge in transition.Sums.AsSpan())
                    sums.Add(atAge, 1);
                var getsEstimate = space.IsProportional(transition.To);
                var cost = sums[Power.X] + (getsEstimate ? sums[Power.C] : 0);
                var resolved = getsEstimate || !transition.To.IsOpen ? sums[Power.Count] : 0;
                if (seen.State == State.Unreported)
                {
                    (firstCost, firstCount) = (firstCost + cost, firstCount + (cost > 0 ? sums[Power.Count] : resolved));
                    continue;
                }

                exposure += sums[Power.Count];
                closures += transition.To.IsOpen ? 0 : sums[Power.Count];
                if (!space.IsProportional(seen.State))
                    (unestimatedCost, unestimatedExits) = (unestimatedCost + cost, unestimatedExits + resolved);
            }
        }

        var average = unestimatedExits > 0 ? unestimatedCost / unestimatedExits : firstCount > 0 ? firstCost / firstCount : 0;
        return new(space, Math.Max(0, average), Math.Max(closures / exposure, 1 / 60.0));
    }

    /// <summary>Per unit of size.</summary>
    public double Of(State state) => !state.IsOpen ? 0 : Space.IsProportional(state) ? 1 : AverageCost;

    /// <summary>A month that keeps the face value: the claim waits, or closes for nothing or for double, with even odds.</summary>
    /// <param name="growth">What future inflation adds in a month to that which the face value allows for.</param>
    public Step Step(State state, int self, int closed, double growth) => new(
        Outcome.Of(self, 1 - ClosingRate, 0, growth),
        Outcome.Of(closed, ClosingRate / 2),
        Outcome.Of(closed, ClosingRate / 2, 2 * Of(state) * growth));
}
