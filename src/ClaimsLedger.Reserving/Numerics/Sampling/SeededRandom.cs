using System.Numerics;

namespace ClaimsLedger.Reserving;

/// <summary>
/// Blackman and Vigna's xoshiro256**, seeded through SplitMix64. It is spelt out because a seed must give the same
/// figures in every later version of .NET, and because each draw or claim gets a stream of its own, which must be cheap
/// to start. That is what makes a result the same on any number of threads.
/// </summary>
internal sealed class SeededRandom : Random
{
    private const ulong GoldenGamma = 0x9E3779B97F4A7C15;

    private ulong s0, s1, s2, s3;

    public SeededRandom(long seed, long stream = 0) => Restart(seed, stream);

    /// <summary>Moves to the start of another stream.</summary>
    public void Restart(long seed, long stream)
    {
        unchecked
        {
            var state = Mix(Mix((ulong)seed + GoldenGamma) + (ulong)stream);
            s0 = Mix(state + GoldenGamma);
            s1 = Mix(state + 2 * GoldenGamma);
            s2 = Mix(state + 3 * GoldenGamma);
            s3 = Mix(state + 4 * GoldenGamma);
        }
    }

    public ulong NextBits()
    {
        var result = unchecked(BitOperations.RotateLeft(s1 * 5, 7) * 9);
        var shifted = s1 << 17;
        s2 ^= s0;
        s3 ^= s1;
        s1 ^= s2;
        s0 ^= s3;
        s2 ^= shifted;
        s3 = BitOperations.RotateLeft(s3, 45);
        return result;
    }

    /// <summary>Strictly between 0 and 1, so that its logarithm is finite.</summary>
    public override double NextDouble() => ((NextBits() >> 12) + 0.5) / (1UL << 52);

    public override int Next() => Next(int.MaxValue);

    public override int Next(int maxValue) => Next(0, maxValue);

    public override int Next(int minValue, int maxValue) =>
        (int)(minValue + (long)Math.BigMul(NextBits(), (ulong)((long)maxValue - minValue), out _));

    protected override double Sample() => NextDouble();

    private static ulong Mix(ulong z)
    {
        z = unchecked((z ^ (z >> 30)) * 0xBF58476D1CE4E5B9);
        z = unchecked((z ^ (z >> 27)) * 0x94D049BB133111EB);
        return z ^ (z >> 31);
    }
}
