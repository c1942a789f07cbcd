using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>The claims of the month <paramref name="Origin"/>, as they moved in <paramref name="Calendar"/>.</summary>
internal readonly record struct MovementKey(YearMonth Origin, YearMonth Calendar);

/// <summary>
/// Monthly movements. Adding them up gives any triangle, whatever its grain or date. The sums are exact, so claims
/// can be added and taken out again in any order.
/// </summary>
internal sealed class MovementTable
{
    private readonly MovementCells cells;
    private MovementTotals? totals;

    public MovementTable() => cells = new();

    private MovementTable(MovementTable other) => (cells, totals) = (new(other.cells), other.totals?.Copy());

    /// <summary>The cells that are not zero, in no particular order.</summary>
    public IReadOnlyDictionary<MovementKey, Movement> Cells => cells;

    public MovementTotals Totals => totals ??= new(cells);

    /// <summary>The balance after every movement.</summary>
    public Movement Total => Totals.ByOrigin.Aggregate(default(Movement), (sum, origin) => sum + origin.Balance);

    public static MovementTable Of(IEnumerable<ClaimHistory> claims)
    {
        var table = new MovementTable();
        foreach (var claim in claims)
            table.Add(claim);
        return table;
    }

    public MovementTable Copy() => new(this);

    public void RemoveAfter(YearMonth month)
    {
        foreach (var (key, cell) in cells.RemoveAfter(month))
            totals?.Replace(key, cell, default);
    }

    public void Add(ClaimHistory claim) => Post(claim, default, reverse: false);

    /// <summary>Adds only the claim's movements from the month <paramref name="from"/> on.</summary>
    public void Add(ClaimHistory claim, YearMonth from) => Post(claim, from, reverse: false);

    public void Subtract(ClaimHistory claim) => Post(claim, default, reverse: true);

    /// <summary>Swaps a claim for another history of it, which is the same before the month <paramref name="from"/>.</summary>
    public void Replace(ClaimHistory before, ClaimHistory after, YearMonth from)
    {
        Post(before, from, reverse: true);
        Post(after, from, reverse: false);
    }

    public void Add(MovementTable other)
    {
        foreach (var (key, movement) in other.cells)
            Add(key, movement);
    }

    public void Add(MovementKey key, in Movement movement)
    {
        if (totals is not null)
        {
            var before = Cells.GetValueOrDefault(key);
            totals.Replace(key, before, before + movement);
        }

        cells.Add(key, movement);
    }

    private void Post(ClaimHistory claim, YearMonth from, bool reverse)
    {
        var origin = YearMonth.Of(claim.OriginDate);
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
