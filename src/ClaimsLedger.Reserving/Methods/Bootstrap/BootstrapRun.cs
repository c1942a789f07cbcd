namespace ClaimsLedger.Reserving;

/// <summary>
/// All the draws of a bootstrap, as reserves. Each draw has its own random stream and the sums are kept by fixed blocks
/// of draws, so no figure depends on which thread made which.
/// </summary>
internal sealed class BootstrapRun
{
    // The most draws by origin that are kept for quantiles: 32 MB. Totals, means and errors use every draw.
    private const int KeptValues = 4_000_000;
    private const int MostBlocks = 256;

    private readonly IReadOnlyList<double> reserves;
    private readonly double[] expected, earned;
    private readonly double[][] originDraws;
    private readonly Deviations[][] toUltimate, overOneYear;

    /// <param name="reserves">Each origin's chain ladder reserve, of which <paramref name="paths"/> are the part that is simulated.</param>
    /// <param name="earned">The share of each origin's ultimate that is reserved for.</param>
    private BootstrapRun(IReadOnlyList<double> reserves, IReadOnlyList<double> earned, double[][] paths, int simulations)
    {
        (this.reserves, this.earned) = (reserves, [.. earned]);
        expected = Array.ConvertAll(paths, path => path[^1] - path[0]);
        (Totals, OneYearTotals) = (new double[simulations], new double[simulations]);
        originDraws = [.. reserves.Select(_ => new double[Math.Min(simulations, KeptValues / reserves.Count)])];
        var blocks = Math.Clamp(simulations / 32, 1, MostBlocks);
        (toUltimate, overOneYear) = (new Deviations[blocks][], new Deviations[blocks][]);
    }

    /// <summary>The total reserve in each draw.</summary>
    public double[] Totals { get; }

    /// <summary>The next year's payments plus the reserve at its end, in each draw.</summary>
    public double[] OneYearTotals { get; }

    /// <summary>How many draws an origin's quantiles rest on.</summary>
    public int OriginDraws => originDraws[0].Length;

    public static BootstrapRun Simulate(
        OdpModel model,
        double[][] paths,
        IReadOnlyList<double> reserves,
        IReadOnlyList<double> earned,
        BootstrapRules rules,
        CancellationToken cancellation)
    {
        var run = new BootstrapRun(reserves, earned, paths, rules.Simulations);
        Parallel.For(
            0,
            run.toUltimate.Length,
            Parallelism.Options(cancellation),
            () => new BootstrapSampler(model, rules.Process),
            (block, _, sampler) => run.Fill(block, sampler, rules.Seed, cancellation),
            _ => { });
        Parallel.ForEach([run.Totals, run.OneYearTotals, .. run.originDraws], Parallelism.Options(cancellation), RadixSort.Sort);
        return run;
    }

    /// <summary>An origin's figures with its simulated mean, errors and quantiles.</summary>
    public ReserveFigures Describe(ReserveFigures figures, int origin, IEnumerable<double> probabilities)
    {
        var (ultimate, oneYear) = (Sum(toUltimate, origin), Sum(overOneYear, origin));
        return figures with
        {
            Mean = reserves[origin] + ultimate.Sum / Totals.Length,
            StandardError = ultimate.StandardDeviation(Totals.Length),
            OneYearError = oneYear.StandardDeviation(Totals.Length),
            Quantiles = ReserveDistribution.FromSortedDraws(originDraws[origin]).Quantiles(probabilities),
        };
    }

    private static Deviations Sum(Deviations[][] blocks, int origin) =>
        new(blocks.Sum(block => block[origin].Sum), blocks.Sum(block => block[origin].Squares));

    private BootstrapSampler Fill(int block, BootstrapSampler sampler, int seed, CancellationToken cancellation)
    {
        var origins = expected.Length;
        var (future, oneYear) = (new double[origins], new double[origins]);
        var (ultimateSums, oneYearSums) = (new Deviations[origins], new Deviations[origins]);
        (toUltimate[block], overOneYear[block]) = (ultimateSums, oneYearSums);
        double[] reserve = [.. reserves];
        for (var (draw, end) = (FirstDrawOf(block), FirstDrawOf(block + 1)); draw < end; draw++)
        {
            cancellation.ThrowIfCancellationRequested();
            sampler.Draw(seed, draw, future, oneYear);
            double total = 0, oneYearTotal = 0;
            for (var origin = 0; origin < origins; origin++)
            {
                var change = earned[origin] * (future[origin] - expected[origin]);
                var oneYearChange = earned[origin] * (oneYear[origin] - expected[origin]);
                ultimateSums[origin].Add(change);
                oneYearSums[origin].Add(oneYearChange);
                total += reserve[origin] + change;
                oneYearTotal += reserve[origin] + oneYearChange;
                if (draw < originDraws[origin].Length)
                    originDraws[origin][draw] = reserve[origin] + change;
            }

            (Totals[draw], OneYearTotals[draw]) = (total, oneYearTotal);
        }

        return sampler;
    }

    private int FirstDrawOf(int block) => (int)((long)Totals.Length * block / toUltimate.Length);

    /// <summary>Sums of distances from the chain ladder, which is near the mean, so that the variance does not cancel away.</summary>
    private record struct Deviations(double Sum, double Squares)
    {
        public void Add(double deviation) => (Sum, Squares) = (Sum + deviation, Squares + deviation * deviation);

        public readonly double StandardDeviation(int count) => Math.Sqrt(Math.Max(0, Squares - Sum * Sum / count) / (count - 1));
    }
}
