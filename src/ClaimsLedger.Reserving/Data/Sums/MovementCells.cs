using System.Collections;
using System.Runtime.InteropServices;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>
/// The cells of a <see cref="MovementTable"/> that are not zero. An origin's months stand side by side, so that adding a claim
/// waits for memory once, where a table of hashes would wait several times a month.
/// </summary>
internal sealed class MovementCells : IReadOnlyDictionary<MovementKey, Movement>
{
    private readonly Dictionary<YearMonth, Row> rows;
    private object owner = new();

    public MovementCells() => rows = [];

    /// <summary>The two share each row until one of them changes it.</summary>
    public MovementCells(MovementCells other)
    {
        other.owner = new object();
        rows = new(other.rows);
        Count = other.Count;
    }

    public int Count { get; private set; }

    public IEnumerable<MovementKey> Keys => this.Select(cell => cell.Key);

    public IEnumerable<Movement> Values => this.Select(cell => cell.Value);

    public Movement this[MovementKey key] => TryGetValue(key, out var cell) ? cell : throw new KeyNotFoundException();

    public void Add(MovementKey key, in Movement movement)
    {
        ref var row = ref CollectionsMarshal.GetValueRefOrAddDefault(rows, key.Origin, out var exists);
        if (!exists)
            row = new Row(key.Calendar, new Movement[1], owner);
        else if (!row.Covers(key.Calendar))
            row = row.WidenedTo(key.Calendar, owner);
        else if (row.Owner != owner)
            row = new Row(row.First, row.Months.ToArray(), owner);

        ref var cell = ref row.Months.AsSpan()[key.Calendar - row.First];
        var wasZero = cell.IsZero;
        cell += movement;
        if (cell.IsZero)
            cell = default;
        Count += (wasZero ? 1 : 0) - (cell.IsZero ? 1 : 0);
    }

    /// <returns>The cells that it took out.</returns>
    public List<(MovementKey Key, Movement Cell)> RemoveAfter(YearMonth month)
    {
        List<(MovementKey, Movement)> removed = [];
        foreach (var (origin, row) in rows.ToArray())
        {
            var kept = Math.Clamp(month + 1 - row.First, 0, row.Months.Count);
            for (var i = kept; i < row.Months.Count; i++)
            {
                if (!row.Months[i].IsZero)
                    removed.Add((new MovementKey(origin, row.First + i), row.Months[i]));
            }

            rows[origin] = row with { Months = row.Months[..kept] };
        }

        Count -= removed.Count;
        return removed;
    }

    public bool ContainsKey(MovementKey key) => TryGetValue(key, out _);

    public bool TryGetValue(MovementKey key, out Movement value)
    {
        value = rows.TryGetValue(key.Origin, out var row) && row.Covers(key.Calendar) ? row.Months[key.Calendar - row.First] : default;
        return !value.IsZero;
    }

    public IEnumerator<KeyValuePair<MovementKey, Movement>> GetEnumerator()
    {
        foreach (var (origin, row) in rows)
        {
            for (var i = 0; i < row.Months.Count; i++)
            {
                if (!row.Months[i].IsZero)
                    yield return new(new MovementKey(origin, row.First + i), row.Months[i]);
            }
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <param name="Owner">Whoever may change it in place.</param>
    private readonly record struct Row(YearMonth First, ArraySegment<Movement> Months, object Owner)
    {
        public bool Covers(YearMonth month) => month >= First && month - First < Months.Count;

        // A quarter more is added at the end, where months mostly come, so that a row is seldom copied.
        public Row WidenedTo(YearMonth month, object owner)
        {
            var first = month < First ? month : First;
            var length = month < First ? First - month + Months.Count : month - First + 1 + Months.Count / 4;
            var months = new Movement[length];
            Months.CopyTo(months, First - first);
            return new Row(first, months, owner);
        }
    }
}
