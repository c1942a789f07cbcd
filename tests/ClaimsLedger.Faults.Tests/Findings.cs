using System.Collections.Concurrent;

namespace ClaimsLedger.Faults.Tests;

/// <summary>Counts the ways in which the product broke a promise. Together they show the cause better than the first one does.</summary>
/// <param name="say">Hears the first few of each kind, as they are found.</param>
internal sealed class Findings(Action<string> say)
{
    private const int Examples = 3;

    private readonly ConcurrentDictionary<string, int> counts = [];

    public void Add(string kind, string detail)
    {
        if (counts.AddOrUpdate(kind, 1, (_, count) => count + 1) <= Examples)
            say($"FOUND {kind}: {detail}");
    }

    public void AddEach<T>(string kind, IEnumerable<T> culprits)
    {
        foreach (var culprit in culprits)
            Add(kind, Invariant($"{culprit}"));
    }

    public void AssertNone() =>
        Assert.True(counts.IsEmpty, string.Join('\n', counts.Select(kind => Invariant($"{kind.Key}: {kind.Value}"))));
}
