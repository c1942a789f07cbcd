using System.Collections;

namespace ClaimsLedger.Files;

/// <summary>
/// A list that grows without copying, in pieces too small for the large object heap, whose use sets off full collections.
/// </summary>
internal sealed class ChunkedList<T> : IReadOnlyList<T>
    where T : struct
{
    private const int ChunkBits = 11;
    private const int ChunkLength = 1 << ChunkBits;

    private readonly List<T[]> chunks = [];

    public int Count { get; private set; }

    public T this[int index] => chunks[index >> ChunkBits][index & (ChunkLength - 1)];

    public void Add(T item)
    {
        if (Count % ChunkLength == 0)
            chunks.Add(new T[ChunkLength]);
        chunks[^1][Count++ % ChunkLength] = item;
    }

    public Enumerator GetEnumerator() => new(this);

    IEnumerator<T> IEnumerable<T>.GetEnumerator() => Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => ((IEnumerable<T>)this).GetEnumerator();

    internal struct Enumerator(ChunkedList<T> list)
    {
        private int index = -1;

        public readonly T Current => list[index];

        public bool MoveNext() => ++index < list.Count;
    }
}
