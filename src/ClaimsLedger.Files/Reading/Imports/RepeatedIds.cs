using System.Runtime.InteropServices;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Files;

/// <summary>
/// Finds the claims that may share an event's identity, at twelve bytes an event. Hashes can only raise a false alarm,
/// which costs a closer look at two claims, so no result depends on them.
/// </summary>
internal sealed class RepeatedIds
{
    private const int BucketBits = 8;

    // Small buckets, so that the search of each stays in the processor's cache.
    private readonly List<Entry>[] buckets = [.. Enumerable.Range(0, 1 << BucketBits).Select(_ => new List<Entry>())];
    private (string? Source, ulong Hash) last;

    public static SortedSet<int> SuspectClaims(IReadOnlyList<RepeatedIds> parts)
    {
        var suspects = new SortedSet<int>();
        var firsts = new Dictionary<long, int>();
        for (var bucket = 0; bucket < 1 << BucketBits; bucket++)
        {
            firsts.Clear();
            foreach (var part in parts)
            {
                foreach (var entry in part.buckets[bucket])
                {
                    var hash = ((long)entry.High << 32) | entry.Low;
                    if (!firsts.TryAdd(hash, entry.Claim))
                        suspects.UnionWith([firsts[hash], entry.Claim]);
                }
            }
        }

        return suspects;
    }

    public void Add(ClaimEvent e, int claim)
    {
        if (!ReferenceEquals(e.Source, last.Source))
            last = (e.Source, unchecked(Mix(1, e.Source) * 31));
        var hash = Mix(last.Hash, e.EventId);
        buckets[hash >> (64 - BucketBits)].Add(new Entry((uint)(hash >> 32), unchecked((uint)hash), claim));
    }

    public static ulong Mix(ulong hash, ReadOnlySpan<char> text)
    {
        const ulong Golden = 0x9E3779B97F4A7C15;
        foreach (var four in MemoryMarshal.Cast<char, ulong>(text))
            hash = unchecked(ulong.RotateLeft((hash ^ four) * Golden, 29) * Golden);
        foreach (var c in text[(text.Length / 4 * 4)..])
            hash = unchecked((hash ^ c) * Golden);
        return hash;
    }

    private readonly record struct Entry(uint High, uint Low, int Claim);
}
