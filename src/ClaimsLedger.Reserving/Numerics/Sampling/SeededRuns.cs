namespace ClaimsLedger.Reserving;

/// <summary>Runs simulations side by side, so that a seed gives the same result, to the last bit, on any number of threads.</summary>
internal static class SeededRuns
{
    private const int MostBlocks = 32;

    /// <summary>
    /// Each run has its own stream of random numbers, and adds to the tally of its block. The blocks depend on
    /// <paramref name="count"/> alone and come back in order, so that sums over them round alike.
    /// </summary>
    public static TTally[] InBlocks<TTally>(
        int count, int seed, Func<TTally> newTally, Action<int, SeededRandom, TTally> run, CancellationToken cancellation)
    {
        var tallies = new TTally[Math.Min(count, MostBlocks)];
        Parallel.For(0, tallies.Length, Parallelism.Options(cancellation), block =>
        {
            var (tally, random) = (newTally(), new SeededRandom(seed));
            for (var index = block; index < count; index += tallies.Length)
            {
                cancellation.ThrowIfCancellationRequested();
                random.Restart(seed, index);
                run(index, random, tally);
            }

            tallies[block] = tally;
        });
        return tallies;
    }
}
