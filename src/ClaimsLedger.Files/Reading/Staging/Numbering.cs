using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace ClaimsLedger.Files;

/// <summary>Gives each of a few much repeated values a number. It may be added to on several threads, and is read after that.</summary>
internal sealed class Numbering<T>(int limit)
    where T : class
{
    private readonly ConcurrentDictionary<T, int> numbers = [];
    private readonly List<T> values = [];
    private Tuple<T, int>? last;

    public IReadOnlyList<T> Values => values;

    public T this[int number] => values[number];

    /// <summary>Null for no value, and for a new one past the limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int? NumberOf(T? value) => value is null ? null : Find(value);

    private int? Find(T value)
    {
        if (last is { } known && known.Item1.Equals(value))
            return known.Item2;
        if (numbers.TryGetValue(value, out var number))
            return number;
        lock (values)
        {
            if (numbers.TryGetValue(value, out number))
                return number;
            if (values.Count == limit)
                return null;
            values.Add(value);
            last = Tuple.Create(value, values.Count - 1);
            return numbers[value] = values.Count - 1;
        }
    }
}
