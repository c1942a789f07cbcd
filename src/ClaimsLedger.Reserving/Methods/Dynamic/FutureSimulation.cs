namespace ClaimsLedger.Reserving;

/// <summary>Simulates the rest of every claim's life, reported or not, period by period.</summary>
/// <param name="gross">Before reinsurance, which is applied to each claim as it is simulated.</param>
/// <param name="horizon">The last age at which incurred changes. What is still unpaid then has as long again to be paid.</param>
internal sealed class FutureSimulation(Portfolio gross, DynamicModel model, SimulatedOrigins origins, int horizon)
{
    private readonly int lastAge = 2 * (horizon + 1);

    // Most claims have been closed too long to move again.
    private readonly (Placing Placing, ClaimPosition Position)[] liveClaims =
    [
        .. gross.Claims.Zip(model.Experience.Positions)
            .Where(claim => claim.Second.ClosedFor is not { } rest || rest < model.Revivals.LongestRest)
            .Select(claim => (origins.Place(claim.First), claim.Second)),
    ];

    /// <param name="sides">The claims on each side of the reinsurance that a result is wanted for.</param>
    /// <returns>A result for each, and the number of refits that did not converge.</returns>
    public (ReserveResult[] Results, int Unconverged) Run(
        Portfolio[] sides, int simulations, int seed, bool bootstrap, CancellationToken cancellation)
    {
        var periods = model.Experience.Positions.Max(claim => claim.Mark.LossPeriod) + lastAge;
        var totals = Array.ConvertAll(sides, _ => new double[simulations]);
        var unconverged = 0;
        var countRun = SimulationProgress.Counter(gross.Segment, simulations);
        var blocks = SeededRuns.InBlocks(simulations, seed, NewTallies, RunOnce, cancellation);
        return ([.. sides.Select(ResultOf)], unconverged);

        PaymentTally[] NewTallies() => Array.ConvertAll(sides, side => new PaymentTally(side.View.Side, origins.Labels.Count, periods));

        ReserveResult ResultOf(Portfolio claims, int side) =>
            SimulatedReserve.Of(claims, origins, model.Experience.Periods.Months, [.. blocks.Select(block => block[side])], totals[side]);

        void RunOnce(int run, SeededRandom random, PaymentTally[] tallies)
        {
            var rates = bootstrap ? model.Resample(random) : model.Estimate;
            if (!rates.Converged)
            {
                Interlocked.Increment(ref unconverged);
                rates = model.Estimate;
            }

            Simulate(rates, random, tallies);
            for (var side = 0; side < tallies.Length; side++)
                totals[side][run] = tallies[side].EndRun();
            countRun();
        }
    }

    private void Simulate(DynamicRates rates, SeededRandom random, PaymentTally[] tallies)
    {
        foreach (var (placing, position) in liveClaims)
            Develop(position, placing, rates, random, tallies);
        if (gross.View.Origins == OriginBasis.Report)
            return;

        foreach (var mark in model.Arrivals.DrawUnreported(rates.Arrivals, random))
        {
            var uniform = random.NextDouble();
            var loss = model.Experience.Periods.MonthWithin(mark.LossPeriod, mark.Season, uniform);
            Develop(
                new ClaimPosition(mark, Age: -1, Incurred: 0, Paid: 0, ClosedFor: null),
                origins.Place(loss, uniform),
                rates,
                random,
                tallies);
        }
    }

    private void Develop(ClaimPosition claim, Placing placing, DynamicRates rates, SeededRandom random, PaymentTally[] tallies)
    {
        var unreported = claim.Age < 0;
        while ((claim.ClosedFor is null ? 1 : model.Revivals.DrawWait(rates.Revives, claim, random)) is { } wait)
        {
            claim.Age += wait;
            if (claim.Age > (claim.ClosedFor is null ? lastAge : horizon))
                return;

            var paidBefore = claim.Paid;
            claim.ClosedFor += wait;
            var phase = claim.Age == 0 ? rates.OnReport : claim.ClosedFor is null ? rates.WhileOpen : rates.OnRevival;
            phase.Move(ref claim, develops: claim.Age <= horizon, random);
            if (claim.Age == lastAge)
                claim.Paid = claim.Incurred;

            var period = claim.Mark.Delay + claim.Age - claim.Mark.LossPeriod;
            var payment = claim.Paid - paidBefore;
            var kept = placing.Treaty is { } treaty ? treaty.Net(claim.Paid) - treaty.Net(paidBefore) : payment;
            foreach (var tally in tallies)
                tally.Pay(placing.Origin, period, payment, kept, unreported);
        }
    }
}
