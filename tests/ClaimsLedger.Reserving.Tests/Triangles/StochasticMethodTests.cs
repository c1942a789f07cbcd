using ClaimsLedger.Claims;
using MathNet.Numerics.Distributions;
using static ClaimsLedger.Reserving.Tests.Ladder;

namespace ClaimsLedger.Reserving.Tests;

/// <summary>What the peers give no figures for.</summary>
public class StochasticMethodTests
{
    private static readonly Triangle Payments = Paid(
        "1000 1810 2190 2405 2470 | 1100 1890 2350 2540 | 950 1760 2100 | 1200 2090 | 1150");

    [Theory]
    [InlineData("simple", 0.18, 1.7)]
    [InlineData("regression", 2880, 1.52)]
    public void Macks_error_follows_the_weights_of_the_average(string average, double sigmaSquared, double factor)
    {
        // The ratios are 2 from 100 and 1.4 from 200. A ratio from 300 has the variance sigma squared over its own weight.
        var total = Reserve($"mack average={average}", Paid("100 200 | 200 280 | 300")).Total;

        var (weightOfNew, weightOfOld) = average == "simple" ? (1, 2) : (90_000, 50_000);
        Close(300 * (factor - 1), total.Reserve);
        Close(300 * Math.Sqrt(sigmaSquared / weightOfNew), total.ProcessError);
        Close(300 * Math.Sqrt(sigmaSquared / weightOfOld), total.ParameterError);
    }

    [Fact]
    public void Macks_residuals_are_standardised()
    {
        var result = Reserve("mack", Paid("100 200 | 100 140 | 100"));

        Close([Math.Sqrt(0.5), -Math.Sqrt(0.5)], result.Column("residuals", "residual"));
        Close([170, 170], result.Column("residuals", "fitted"));
    }

    [Fact]
    public void By_quarter_a_year_is_four_steps()
    {
        var quarterly =
            Payments with { Shape = new(Grain.Quarter, Grain.Quarter), Ages = [3, 6, 9, 12, 15], OriginStarts = null, AsOf = null };

        // Every origin is at its last age within a year.
        foreach (var total in new[] { Reserve("mack", quarterly).Total, Reserve("bootstrap simulations=200", quarterly).Total })
            Close(total.StandardError!.Value, total.OneYearError);
        var yearly = Reserve("mack", Payments).Total;
        Assert.InRange(yearly.OneYearError!.Value / yearly.StandardError!.Value, 0.5, 0.95);
    }

    [Fact]
    public async Task A_seed_gives_the_same_result_on_one_thread_as_on_many()
    {
        string Run(int seed) =>
            ResultJson.Serialize(Reserve($"bootstrap simulations=20000 seed={seed}", Payments) with { Basis = [], Parameters = [] });

        var oneThread = new ConcurrentExclusiveSchedulerPair().ExclusiveScheduler;
        var alone = await Task.Factory.StartNew(() => Run(3), TestContext.Current.CancellationToken, TaskCreationOptions.None, oneThread);

        Assert.Equal(alone, await Task.Run(() => Run(3), TestContext.Current.CancellationToken));
        Assert.NotEqual(alone, Run(4));
    }

    [Theory]
    [InlineData("bootstrap")]
    [InlineData("bootstrap exclude=2002@12")]
    [InlineData("bootstrap tail=1.05")]
    public void The_bootstrap_is_close_to_its_analytic_error_on_a_steady_triangle(string settings)
    {
        var result = Reserve($"{settings} simulations=40000", Payments);

        Close(result.Total.Reserve, result.Total.Mean, relative: 0.002);
        Close(result.Parameter("analyticError"), result.Total.StandardError, relative: 0.02);
        Close(result.Total.Mean!.Value, result.Origins.Sum(origin => origin.Mean));
    }

    [Fact]
    public void On_incurred_the_draws_are_of_the_reserve_over_paid()
    {
        var incurred = TriangleArithmetic.Combine(Measure.Incurred, Payments, Payments, (a, b) => a + b)!;
        var alone = Reserve("bootstrap simulations=500", incurred).Total;
        var overPaid = Reserve("bootstrap simulations=500 measure=incurred", Payments, incurred).Total;

        Close(alone.Quantiles!["0.75"] + 10_350, overPaid.Quantiles!["0.75"]);
        Close(alone.StandardError!.Value, overPaid.StandardError);
    }

    [Theory]
    [InlineData("bootstrap average=simple", "volume average")]
    [InlineData("bootstrap factors=12=2", "takes no chosen")]
    [InlineData("munich average=regression", "volume average")]
    [InlineData("munich factors=12=2", "must name its measure")]
    public void A_choice_that_the_model_contradicts_is_refused(string settings, string words) =>
        Assert.Contains(words, Refusal(settings, Payments, Payments with { Measure = Measure.Incurred }).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData(0)]
    [InlineData(0.3)]
    [InlineData(1)]
    [InlineData(7.5)]
    [InlineData(1e6)]
    public void Draws_follow_the_gamma_and_the_normal_behind_it(double shape)
    {
        const int Count = 300_000;
        var random = new SeededRandom(11);
        double[] draws =
            [.. Enumerable.Range(0, Count).Select(_ => shape == 0 ? GammaVariate.Normal(random) : GammaVariate.Draw(random, shape))];
        RadixSort.Sort(draws);

        // The far tails of the normal come from the ziggurat's lowest strip.
        foreach (var p in new[] { 0.0001, 0.001, 0.01, 0.1, 0.3, 0.5, 0.7, 0.9, 0.99, 0.999, 0.9999 })
        {
            var draw = draws[(int)(p * Count)];
            Assert.Equal(p, shape == 0 ? Normal.CDF(0, 1, draw) : Gamma.CDF(shape, 1, draw), tolerance: 4 * Math.Sqrt(p * (1 - p) / Count));
        }
    }
}
