using System.Runtime.InteropServices;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>The claims that occurred in <paramref name="Origin"/>, as they moved in <paramref name="Calendar"/>.</summary>
internal readonly record struct MovementKey(YearMonth Origin, YearMonth Calendar);

/// <summary>
/// Monthly movements. Adding them up gives any triangle, whatever its grain or date. The sums are exact, so claims
/// can be added and taken out again in any order.
/// </summary>
internal sealed class MovementTable
{
    private readonly Dictionary<MovementKey, Movement> cells = [];

    /// <summary>The cells that are not zero, in no particular order.</summary>
    public IReadOnlyDictionary<MovementKey, Movement> Cells => cells;

    /// <summary>The balance after every movement.</summary>
    public Movement Total => cells.Values.Aggregate(default(Movement), (sum, cell) => sum + cell);

    public static MovementTable Of(IEnumerable<ClaimHistory> claims)
    {
        var table = new MovementTable();
        foreach (var claim in claims)
            table.Add(claim);
        return table;
    }

    /// <summary>A copy of the movements up to the end of a month.</summary>
    public MovementTable UpTo(YearMonth month)
    {
        var earlier = new MovementTable();
        earlier.cells.EnsureCapacity(cells.Count);
        foreach (var (key, movement) in cells)
        {
            if (key.Calendar <= month)
                earlier.cells.Add(key, movement);
        }

        return earlier;
    }

    public void Add(ClaimHistory claim) => Post(claim, default, reverse: false);

    /// <summary>Adds only the claim's movements from the month <paramref name="from"/> on.</summary>
    public void Add(ClaimHistory claim, YearMonth from) => Post(claim, from, reverse: false);

    public void Subtract(ClaimHistory claim) => Post(claim, default, reverse: true);

    public void Add(MovementTable other)
    {
        foreach (var (key, movement) in other.cells)
            Add(key, movement);
    }

    public void Add(MovementKey key, in Movement movement)
    {
        ref var cell = ref CollectionsMarshal.GetValueRefOrAddDefault(cells, key, out _);
        cell += movement;
        if (cell == default)
            cells.Remove(key);
    }

    private void Post(ClaimHistory claim, YearMonth from, bool reverse)
    {
        var origin = YearMonth.Of(claim.LossDate);
        var states = claim.States;
        Movement before = default;
        for (var i = 0; i < states.Length; i++)
        {
            var month = YearMonth.Of(states[i].Date);
            if (i + 1 < states.Length && YearMonth.Of(states[i + 1].Date) == month)
                continue;
            var after = Movement.Into(states[i]);
            if (month >= from)
                Add(new MovementKey(origin, month), reverse ? before - after : after - before);
            before = after;
        }
    }
}
