using System.Runtime.InteropServices;

namespace ClaimsLedger.Files;

/// <summary>
/// Numbers claims as they are met. Their ids stand end to end in one array: as a string each, they would be most of the collector's work.
/// </summary>
internal sealed class ClaimNumbers : IEqualityComparer<int>, IAlternateEqualityComparer<ReadOnlySpan<char>, int>
{
    private readonly List<char> texts = [];
    private readonly List<int> starts = [0];
    private readonly HashSet<int>.AlternateLookup<ReadOnlySpan<char>> numbers;
    private int last = -1;

    public ClaimNumbers() => numbers = new HashSet<int>(this).GetAlternateLookup<ReadOnlySpan<char>>();

    public int Count => starts.Count - 1;

    public string this[int claim] => IdOf(claim).ToString();

    public bool Has(string claimId) => numbers.Contains(claimId);

    /// <summary>A claim that is new takes the next number.</summary>
    public int NumberOf(ReadOnlySpan<char> claimId)
    {
        if (last >= 0 && claimId.SequenceEqual(IdOf(last)))
            return last;
        if (numbers.TryGetValue(claimId, out last))
            return last;

        numbers.Add(claimId);
        return last = Count - 1;
    }

    int IAlternateEqualityComparer<ReadOnlySpan<char>, int>.Create(ReadOnlySpan<char> alternate)
    {
        texts.AddRange(alternate);
        starts.Add(texts.Count);
        return Count - 1;
    }

    bool IAlternateEqualityComparer<ReadOnlySpan<char>, int>.Equals(ReadOnlySpan<char> alternate, int other) =>
        alternate.SequenceEqual(IdOf(other));

    int IAlternateEqualityComparer<ReadOnlySpan<char>, int>.GetHashCode(ReadOnlySpan<char> alternate) => string.GetHashCode(alternate);

    bool IEqualityComparer<int>.Equals(int x, int y) => x == y;

    int IEqualityComparer<int>.GetHashCode(int obj) => string.GetHashCode(IdOf(obj));

    private ReadOnlySpan<char> IdOf(int claim) => CollectionsMarshal.AsSpan(texts)[starts[claim]..starts[claim + 1]];
}
