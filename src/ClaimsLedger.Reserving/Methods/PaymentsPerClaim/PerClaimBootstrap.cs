using MathNet.Numerics.Statistics;

namespace ClaimsLedger.Reserving;

/// <summary>
/// The parametric bootstrap of every sub-model. Each draw takes new estimates from triangles simulated by the fitted models,
/// which is parameter error, and then simulates the claims and their payments from those, which adds process error.
/// </summary>
internal sealed class PerClaimBootstrap
{
    // If one draw carries this much of the variance, another seed will give another error.
    private const double DominantShare = 0.25;
    private const int EnoughDrawsToTell = 100;

    private readonly PerClaimModel model;
    private readonly IReadOnlyList<double> earned;
    private readonly Tally[] tallies;
    private readonly double[] totals;

    /// <param name="earned">The share of each origin's ultimate that is reserved for.</param>
    public PerClaimBootstrap(PerClaimModel model, IReadOnlyList<double> earned, int simulations, int seed, CancellationToken cancellation)
    {
        (this.model, this.earned) = (model, earned);
        totals = new double[simulations];
        tallies = SeededRuns.InBlocks(simulations, seed, () => new Tally(model.Paid.Origins + 1), Draw, cancellation);
        Distribution = ReserveDistribution.FromDraws(totals);
    }

    public ReserveDistribution Distribution { get; }

    /// <summary>The standard error of the simulated mean.</summary>
    public double SimulationError => Distribution.StandardDeviation / Math.Sqrt(totals.Length);

    /// <param name="origin">The number of origins stands for the total.</param>
    public ReserveFigures WithErrors(ReserveFigures figures, int origin)
    {
        var outcomes = tallies.Select(tally => tally.Outcomes[origin]).Aggregate(RunningStatistics.Combine);
        var forecasts = tallies.Select(tally => tally.Forecasts[origin]).Aggregate(RunningStatistics.Combine);
        var parameter = Math.Min(outcomes.Variance, forecasts.Variance);
        return figures with
        {
            Mean = outcomes.Mean,
            StandardError = outcomes.StandardDeviation,
            ParameterError = Math.Sqrt(parameter),
            ProcessError = Math.Sqrt(outcomes.Variance - parameter),
        };
    }

    public IEnumerable<Note> Notes()
    {
        if (tallies.Sum(tally => tally.Unconverged) is > 0 and var count)
            yield return Note.Of(NoteCode.NotConverged, $"{count} refits did not converge, and those simulations have no parameter error.");
        var largest = totals.Max(total => Math.Pow(total - Distribution.Mean, 2));
        if (totals.Length >= EnoughDrawsToTell && largest > DominantShare * Distribution.Variance * totals.Length
            && Distribution.Variance > 0)
        {
            yield return new(
                NoteCode.UnstableBootstrap,
                "A few draws dominate the bootstrap, so its mean and error depend on the seed. Go by the central quantiles.");
        }
    }

    private void Draw(int run, SeededRandom random, Tally tally)
    {
        var resampled = model.Resample(random);
        tally.Unconverged += resampled is null ? 1 : 0;
        var forecast = resampled ?? model.Estimate;
        var (expected, _) = ByOrigin(forecast, random: null);
        var (means, variances) = ByOrigin(forecast, random);

        var dispersion = model.Regression!.Dispersion.GetValueOrDefault();
        for (var origin = 0; origin < means.Length; origin++)
        {
            var outcome = Earned(origin, random.Amount(means[origin], dispersion * variances[origin]));
            expected[origin] = Earned(origin, expected[origin]);
            tally.Forecasts[origin].Push(expected[origin]);
            tally.Outcomes[origin].Push(outcome);
            totals[run] += outcome;
        }

        tally.Forecasts[^1].Push(expected.Sum());
        tally.Outcomes[^1].Push(totals[run]);
    }

    private double Earned(int origin, double reserve) => reserve - (1 - earned[origin]) * (model.Paid.Latest(origin) + reserve);

    private (double[] Means, double[] Variances) ByOrigin(PaymentForecast forecast, SeededRandom? random)
    {
        var (means, variances) = (new double[model.Paid.Origins], new double[model.Paid.Origins]);
        forecast(Add, random);
        return (means, variances);

        void Add(int origin, int age, double mean, double variance)
        {
            var index = model.Inflation.FutureIndex(model.MonthsAhead(origin, age));
            means[origin] += index * mean;
            variances[origin] += index * variance;
        }
    }

    private sealed class Tally(int size)
    {
        public RunningStatistics[] Forecasts { get; } = [.. Enumerable.Range(0, size).Select(_ => new RunningStatistics())];

        public RunningStatistics[] Outcomes { get; } = [.. Enumerable.Range(0, size).Select(_ => new RunningStatistics())];

        public int Unconverged { get; set; }
    }
}
