using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>The claims of one origin month and report month that are in one state.</summary>
/// <param name="Severity">Their average cost over that of the segment's ordinary claims. It scales what no estimate measures.</param>
internal readonly record struct Balance(YearMonth Origin, YearMonth Reported, State State, Sizes Sizes, double Severity = 1)
{
    /// <summary>Those of a report month's page.</summary>
    public static Balance[] Read(YearMonth reported, SumsPage page)
    {
        var balances = new Balance[page.Count];
        var i = 0;
        foreach (var (cell, sums) in page.Cells)
            balances[i++] = new(reported - cell.Age, reported, State.Of(cell.To), Sizes.Closing(sums));
        return balances;
    }
}
