using System.Runtime.InteropServices;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>The changes in incurred cost of one calendar month, each origin's without its sign.</summary>
/// <param name="OnOldLosses">The part on origins that are more than a year earlier.</param>
internal readonly record struct MonthMoney(YearMonth Month, decimal Money, decimal OnOldLosses);

/// <summary>The margins of a <see cref="MovementTable"/>, which keeps them in step. A live reserve then need not read its cells.</summary>
internal sealed class MovementTotals
{
    private readonly Dictionary<YearMonth, (Movement Balance, int Cells)> origins = [];
    private readonly Dictionary<YearMonth, MonthMoney> calendar = [];

    public MovementTotals(IReadOnlyDictionary<MovementKey, Movement> cells)
    {
        foreach (var (key, cell) in cells)
            Add(key, cell);
    }

    private MovementTotals(MovementTotals other) =>
        (origins, calendar, CellsBeforeTheirOrigin) = (new(other.origins), new(other.calendar), other.CellsBeforeTheirOrigin);

    /// <summary>The balance of each origin month that has a cell, in no particular order.</summary>
    public IEnumerable<(YearMonth Origin, Movement Balance)> ByOrigin => origins.Select(origin => (origin.Key, origin.Value.Balance));

    public IEnumerable<MonthMoney> ByCalendarMonth => calendar.Values.OrderBy(month => month.Month.Index);

    public YearMonth? FirstOrigin => origins.Count == 0 ? null : origins.Keys.Min();

    /// <summary>Sound claims have none.</summary>
    public int CellsBeforeTheirOrigin { get; private set; }

    public MovementTotals Copy() => new(this);

    public void Replace(MovementKey key, in Movement before, in Movement after)
    {
        if (before != default)
            Post(key, -before, -Math.Abs(before[Measure.Incurred]), cells: -1);
        if (after != default)
            Add(key, after);
    }

    private void Add(MovementKey key, in Movement cell) => Post(key, cell, Math.Abs(cell[Measure.Incurred]), cells: 1);

    private void Post(MovementKey key, in Movement movement, decimal money, int cells)
    {
        ref var origin = ref CollectionsMarshal.GetValueRefOrAddDefault(origins, key.Origin, out _);
        origin = (origin.Balance + movement, origin.Cells + cells);
        if (origin.Cells == 0)
            origins.Remove(key.Origin);

        ref var month = ref CollectionsMarshal.GetValueRefOrAddDefault(calendar, key.Calendar, out _);
        var isOld = key.Origin < key.Calendar - 12;
        month = new(key.Calendar, month.Money + money, isOld ? month.OnOldLosses + money : month.OnOldLosses);

        if (key.Calendar < key.Origin)
            CellsBeforeTheirOrigin += cells;
    }
}
