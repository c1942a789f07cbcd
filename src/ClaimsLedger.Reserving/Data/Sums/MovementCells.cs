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

    public MovementCells() => rows = [];

    public MovementCells(MovementCells other)
    {
        rows = other.rows.ToDictionary(row => row.Key, row => row.Value with { Months = [.. row.Value.Months] });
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
            row = new Row(key.Calendar, new Movement[1]);
        else if (!row.Covers(key.Calendar))
            row = row.WidenedTo(key.Calendar);

        ref var cell = ref row.Months[key.Calendar - row.First];
        var wasZero = cell.IsZero;
        cell += movement;
        if (cell.IsZero)
            cell = default;
        Count += (wasZero ? 1 : 0) - (cell.IsZero ? 1 : 0);
    }

    public void RemoveAfter(YearMonth month)
    {
        foreach (var row in rows.Values)
        {
            foreach (ref var cell in row.Months.AsSpan(Math.Clamp(month + 1 - row.First, 0, row.Months.Length)))
            {
                Count -= cell.IsZero ? 0 : 1;
                cell = default;
            }
        }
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
            for (var i = 0; i < row.Months.Length; i++)
            {
                if (!row.Months[i].IsZero)
                    yield return new(new MovementKey(origin, row.First + i), row.Months[i]);
            }
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private readonly record struct Row(YearMonth First, Movement[] Months)
    {
        public bool Covers(YearMonth month) => month >= First && month - First < Months.Length;

        // A quarter more is added at the end, where months mostly come, so that a row is seldom copied.
        public Row WidenedTo(YearMonth month)
        {
            var first = month < First ? month : First;
            var length = month < First ? First - month + Months.Length : month - First + 1 + Months.Length / 4;
            var months = new Movement[length];
            Months.CopyTo(months, First - first);
            return new Row(first, months);
        }
    }
}
