using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>The claims of one origin month and report month that are in one state.</summary>
/// <param name="Severity">Their average cost over that of the segment's ordinary claims. It scales what no estimate measures.</param>
internal readonly record struct Balance(YearMonth Origin, YearMonth Reported, State State, Sizes Sizes, double Severity = 1)
{
    /// <summary>Those of a report month's page.</summary>
    public static Balance[] Read(YearMonth reported, IReadOnlyList<Cell> cells, IReadOnlyList<ExactSums> sums)
    {
        var balances = new Balance[cells.Count];
        for (var i = 0; i < balances.Length; i++)
            balances[i] = new(reported - cells[i].Age, reported, State.Of(cells[i].To), Sizes.Closing(sums[i]));
        return balances;
    }
}
