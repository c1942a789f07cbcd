using System.Collections;

namespace ClaimsLedger.Claims;

/// <summary>An immutable map of text, sorted by key and equal by value.</summary>
public sealed class ClaimAttributes : IReadOnlyCollection<KeyValuePair<string, string>>, IEquatable<ClaimAttributes>
{
    private static readonly EqualityComparer<KeyValuePair<string, string>> SamePair =
        EqualityComparer<KeyValuePair<string, string>>.Create((left, right) => left.Key == right.Key && left.Value == right.Value);

    private readonly KeyValuePair<string, string>[] pairs;
    private int hashCode;

    private ClaimAttributes(KeyValuePair<string, string>[] pairs) => this.pairs = pairs;

    public static ClaimAttributes None { get; } = new([]);

    public int Count => pairs.Length;

    /// <summary>In the order of their keys.</summary>
    internal ReadOnlySpan<KeyValuePair<string, string>> Pairs => pairs;

    /// <summary>The value of <paramref name="key"/>, or null if it is not set.</summary>
    public string? this[string key]
    {
        get
        {
            foreach (var pair in pairs)
            {
                if (pair.Key == key)
                    return pair.Value;
            }

            return null;
        }
    }

    /// <summary>Where a key comes twice, the later value holds.</summary>
    public static ClaimAttributes Of(params IEnumerable<KeyValuePair<string, string>> pairs)
    {
        var sorted = new SortedList<string, string>(StringComparer.Ordinal);
        foreach (var (key, value) in pairs)
            sorted[key] = value;
        return sorted.Count == 0 ? None : new([.. sorted]);
    }

    /// <summary>These attributes with <paramref name="changes"/> laid over them.</summary>
    public ClaimAttributes With(ClaimAttributes changes) =>
        changes.Count == 0 ? this : Count == 0 ? changes : Of(pairs.Concat(changes.pairs));

    public bool Equals(ClaimAttributes? other) =>
        ReferenceEquals(this, other) || (other is not null && Pairs.SequenceEqual(other.Pairs, SamePair));

    public override bool Equals(object? obj) => Equals(obj as ClaimAttributes);

    public override int GetHashCode() =>
        hashCode != 0 ? hashCode : hashCode = pairs.Aggregate(0, (hash, pair) => HashCode.Combine(hash, pair.Key, pair.Value));

    public override string ToString() => string.Join(", ", pairs.Select(pair => $"{pair.Key}={pair.Value}"));

    public IEnumerator<KeyValuePair<string, string>> GetEnumerator() => pairs.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
