using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>Simulates the rest of every claim's life, reported or not, period by period.</summary>
/// <param name="horizon">The last age at which incurred changes. What is still unpaid then has as long again to be paid.</param>
internal sealed class FutureSimulation(Portfolio portfolio, DynamicModel model, LossOrigins origins, ExcessOfLoss? cover, int horizon)
{
    private readonly int lastAge = 2 * (horizon + 1);

    // Most claims have been closed too long to move again.
    private readonly (int Origin, ClaimPosition Position)[] liveClaims =
    [
        .. portfolio.Claims.Zip(model.Experience.Positions, (claim, position) => (origins.IndexOf(YearMonth.Of(claim.LossDate)), position))
            .Where(claim => claim.position.ClosedFor is not { } rest || rest < model.Revivals.LongestRest),
    ];

    /// <returns>The gross result, the net one if there is cover, and the number of refits that did not converge.</returns>
    public (ReserveResult Gross, ReserveResult? Net, int Unconverged) Run(
        int simulations, int seed, bool bootstrap, CancellationToken cancellation)
    {
        var periods = model.Experience.Positions.Max(claim => claim.Mark.LossPeriod) + lastAge;
        var (gross, net) = (new double[simulations], new double[cover is null ? 0 : simulations]);
        var unconverged = 0;
        var blocks =
            SeededRuns.InBlocks(simulations, seed, () => new Tallies(NewTally(), cover is null ? null : NewTally()), RunOnce, cancellation);
        return (
            Result([.. blocks.Select(block => block.Gross)], gross, amount => amount),
            cover is null ? null : Result([.. blocks.Select(block => block.Net!)], net, cover.Net),
            unconverged);

        PaymentTally NewTally() => new(origins.Labels.Count, periods);

        ReserveResult Result(PaymentTally[] tallies, double[] totals, Func<decimal, decimal> kept) =>
            SimulatedReserve.Of(portfolio, origins, model.Experience.Periods.Months, tallies, totals, kept);

        void RunOnce(int run, SeededRandom random, Tallies tallies)
        {
            var rates = bootstrap ? model.Resample(random) : model.Estimate;
            if (!rates.Converged)
            {
                Interlocked.Increment(ref unconverged);
                rates = model.Estimate;
            }

            Simulate(rates, random, tallies);
            gross[run] = tallies.Gross.EndRun();
            if (tallies.Net is not null)
                net[run] = tallies.Net.EndRun();
        }
    }

    private void Simulate(DynamicRates rates, SeededRandom random, Tallies tallies)
    {
        foreach (var (origin, position) in liveClaims)
            Develop(position, origin, rates, random, tallies);
        foreach (var mark in model.Arrivals.DrawUnreported(rates.Arrivals, random))
        {
            var origin = origins.IndexOf(model.Experience.Periods.MonthWithin(mark.LossPeriod, mark.Season, random.NextDouble()));
            Develop(new ClaimPosition(mark, Age: -1, Incurred: 0, Paid: 0, ClosedFor: null), origin, rates, random, tallies);
        }
    }

    private void Develop(ClaimPosition claim, int origin, DynamicRates rates, SeededRandom random, Tallies tallies)
    {
        var unreported = claim.Age < 0;
        while ((claim.ClosedFor is null ? 1 : model.Revivals.DrawWait(rates.Revives, claim, random)) is { } wait
            && (claim.Age += wait) <= (claim.ClosedFor is null ? lastAge : horizon))
        {
            var paidBefore = claim.Paid;
            claim.ClosedFor += wait;
            var phase = claim.Age == 0 ? rates.OnReport : claim.ClosedFor is null ? rates.WhileOpen : rates.OnRevival;
            phase.Move(ref claim, develops: claim.Age <= horizon, random);
            if (claim.Age == lastAge)
                claim.Paid = claim.Incurred;

            var period = claim.Mark.Delay + claim.Age - claim.Mark.LossPeriod;
            tallies.Gross.Pay(origin, period, claim.Paid - paidBefore, unreported);
            tallies.Net?.Pay(origin, period, cover!.Net(claim.Paid) - cover.Net(paidBefore), unreported);
        }
    }

    private sealed record Tallies(PaymentTally Gross, PaymentTally? Net);
}
