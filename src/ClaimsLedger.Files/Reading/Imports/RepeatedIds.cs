using System.Runtime.InteropServices;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Files;

/// <summary>
/// Finds the identities that several events may share, at eight bytes an event. Hashes can only raise a false alarm,
/// which costs a closer look at two claims, so no result depends on them.
/// </summary>
internal sealed class RepeatedIds
{
    // Small buckets, so that the search of each stays in the processor's cache.
    private const int BucketBits = 8;
    private const int Buckets = 1 << BucketBits;
    private const int HashesInChunk = 1 << 16;

    private readonly List<Chunk> chunks = [];
    private readonly List<ulong> latest = [];

    /// <summary>The hashes that were added more than once.</summary>
    public static HashSet<ulong> Among(IReadOnlyList<RepeatedIds> parts)
    {
        List<Chunk> chunks = [.. parts.SelectMany(part => part.chunks.Append(Chunk.Of(part.latest)))];
        var repeated = new List<ulong>[Buckets];
        Parallel.For(0, Buckets, () => new HashSet<ulong>(), Search, _ => { });
        return [.. repeated.SelectMany(hashes => hashes)];

        HashSet<ulong> Search(int bucket, ParallelLoopState loop, HashSet<ulong> seen)
        {
            seen.Clear();
            repeated[bucket] = [];
            foreach (var chunk in chunks)
            {
                foreach (var hash in chunk[bucket])
                {
                    if (!seen.Add(hash))
                        repeated[bucket].Add(hash);
                }
            }

            return seen;
        }
    }

    public static ulong HashOf(ClaimEvent e) => Mix(unchecked(Mix(1, e.Source) * 31), e.EventId);

    public static ulong Mix(ulong hash, ReadOnlySpan<char> text)
    {
        const ulong Golden = 0x9E3779B97F4A7C15;
        foreach (var four in MemoryMarshal.Cast<char, ulong>(text))
            hash = unchecked(ulong.RotateLeft((hash ^ four) * Golden, 29) * Golden);
        foreach (var c in text[(text.Length / 4 * 4)..])
            hash = unchecked((hash ^ c) * Golden);
        return hash;
    }

    public void Add(ClaimEvent e)
    {
        latest.Add(HashOf(e));
        if (latest.Count < HashesInChunk)
            return;
        chunks.Add(Chunk.Of(latest));
        latest.Clear();
    }

    /// <summary>Some hashes, sorted into their buckets.</summary>
    private sealed class Chunk(ulong[] hashes, int[] starts)
    {
        public ReadOnlySpan<ulong> this[int bucket] => hashes.AsSpan(starts[bucket]..starts[bucket + 1]);

        // A counting sort. Each bucket is filled from its end, which leaves its start.
        public static Chunk Of(List<ulong> unsorted)
        {
            var places = new int[Buckets + 1];
            foreach (var hash in unsorted)
                places[BucketOf(hash)]++;
            for (var bucket = 1; bucket <= Buckets; bucket++)
                places[bucket] += places[bucket - 1];

            var sorted = GC.AllocateUninitializedArray<ulong>(unsorted.Count);
            foreach (var hash in unsorted)
                sorted[--places[BucketOf(hash)]] = hash;
            return new Chunk(sorted, places);
        }

        private static int BucketOf(ulong hash) => (int)(hash >> (64 - BucketBits));
    }
}
