using static ClaimsLedger.Reserving.Tests.Ladder;
using static ClaimsLedger.Reserving.Tests.LarsenClaims;

namespace ClaimsLedger.Reserving.Tests;

public class DynamicRecoveryTests
{
    private const string Settings = "dynamic largeThreshold=20000 covariates=kind";

    private static readonly Lazy<List<Claims.ClaimHistory>> Many = new(() => Simulate(60_000, seed: 1));

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public void Every_known_parameter_is_recovered_from_simulated_claims()
    {
        var known = Known(Many.Value);
        var model = DynamicMethod.Fit(known, Basis(Settings), Cancellation);
        var (experience, open, report) = (model.Experience, model.Estimate.WhileOpen, model.Estimate.OnReport);

        Recovers(Closes, open.Closes, 0.02, closing: false);
        Recovers(Changes, open.Changes, 0.02);
        Recovers(Rises, open.Rises, 0.02);
        Recovers(Large, open.Large, 0.06);
        Recovers(FullRelease, open.FullRelease, 0.06);
        Recovers(ShareReleased, open.ShareReleased, 0.03);
        Recovers(ParetoScale / (1 - ParetoShape), open.Excess, 0.08);
        Recovers(SmallRise, open.SmallRise, 0.03, kind: "damage");
        Recovers(SmallRise * InjuryFactor, open.SmallRise, 0.03, kind: "injury");
        Assert.Equal(ParetoShape, open.TailShape, 0.06);
        Assert.Equal(
            [1 / 4.0, 1 / 2.0, 1 / 11.0],
            [report.SmallRise.Dispersion, open.SmallRise.Dispersion, open.ShareReleased.Dispersion],
            Within5Percent);

        var first =
            model.Regressions.Single(fit => fit.Name == "small rises, on report").Coefficients.ToDictionary(c => c.Term, c => c.Estimate);
        Assert.Equal(Math.Log(InjuryFactor), first["kind injury"] - first["kind damage"], 0.02);
        Assert.Equal(0, first["loss year"], 0.003);
        Close(6_000 * (Delays[1] + 2 * Delays[2]), model.Arrivals.ExpectedUnreported, 0.05);

        // The average over the cells that claims were in, since a cell of a few claims is estimated no better than they allow.
        void Recovers(double truth, CellMeans means, double tolerance, string? kind = null, bool closing = true)
        {
            var fitted =
                from step in experience.OpenSteps
                where step.Incurred > 0 && (kind is null || known.Claims[step.Claim].AttributesAt(AsOf)["kind"] == kind)
                let cell = open.Cells.Of(experience.Positions[step.Claim].Mark, step.Age, step.Incurred)
                select means[CovariateCells.Closing(cell, closing && step.Closes)];
            Close(1, fitted.Average() / truth, tolerance);
        }

        static bool Within5Percent(double expected, double actual) => Math.Abs(actual / expected - 1) < 0.05;
    }

    [Fact]
    public void The_reserve_its_parts_and_its_payments_are_what_the_claims_then_cost_gross_and_net()
    {
        var claims = Many.Value;

        var result = Value(claims, $"{Settings} simulations=40 retention=10000");

        // The outcome is one draw, with a standard deviation of about 2% in total and 5% on the unreported claims.
        Close(Truth(claims), result.Total.Reserve, 0.05);
        Close(Truth(claims.Where(claim => claim.ReportDate > AsOf)), result.Total.Ibnr, 0.12);
        Close(Truth(claims.Where(claim => claim.LossDate.Year == 2010)), result.Origins[^1].Reserve, 0.08);
        Close(Truth(claims, retention: 10_000), (double)result.Parameters["net"]!["reserve"]!, 0.03);
        var nextYear = claims.Sum(claim => (claim.StateAt(AsOf.AddYears(1))?.Paid ?? 0) - (claim.StateAt(AsOf)?.Paid ?? 0));
        Close((double)nextYear, result.ExpectedPayments.Where(payment => payment.MonthsAhead == 12).Sum(payment => payment.Amount), 0.05);
    }

    [Fact]
    public void The_bootstrap_of_claims_gives_an_error_of_the_size_of_the_actual_errors()
    {
        var trials = Enumerable.Range(0, 100).Select(seed =>
        {
            var claims = Simulate(1_500, seed);
            var (both, process) = (Net(""), Net(" bootstrapClaims=false"));
            return (Error: both.Reserve - Truth(claims, 10_000), Both: both.StandardError!.Value, Process: process.StandardError!.Value);

            ReserveFigures Net(string more) =>
                Value(claims, $"{Settings} simulations=20 seed={seed} retention=10000 net=true{more}").Total;
        }).ToList();

        // With 100 trials, the root mean square error is itself known to about 7%.
        var actual = trials.Sum(trial => trial.Error * trial.Error);
        Assert.InRange(Math.Sqrt(trials.Sum(trial => trial.Both * trial.Both) / actual), 0.82, 1.22);
        Assert.InRange(Math.Sqrt(trials.Sum(trial => trial.Process * trial.Process) / actual), 0.4, 0.82);
    }

    [Fact]
    public void Covariates_that_repeat_each_other_are_named()
    {
        var result = Value(Many.Value.Take(500), "dynamic covariates=kind,desk simulations=2");

        Assert.Contains("'desk b' cannot be told apart from 'kind injury'", result.Note("aliased-term"));
    }

    private static ReserveResult Value(IEnumerable<Claims.ClaimHistory> claims, string settings) =>
        new DynamicMethod().Estimate(Known(claims).Through(ClaimView.From(Basis(settings))), Basis(settings), Cancellation);
}
