using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>The claims in each state at the end of a month, or at the valuation date in its own month.</summary>
/// <param name="OpenAgain">The part of <paramref name="Open"/> that has been closed before.</param>
/// <param name="Reopened">Reopenings so far.</param>
public sealed record MonthOccupancy(
    YearMonth Month, long Reported, long Open, long OpenAgain, long Settled, long Voided, long Reopened, decimal Paid, decimal Outstanding);

public sealed record OccupancyResult(IReadOnlyList<MonthOccupancy> Months) : AnalysisResult
{
    public override IEnumerable<Exhibit> Exhibits()
    {
        yield return Exhibit.Of(
            "Claims in each state at the month end",
            Months,
            ("month", CellKind.Text, m => m.Month.ToString()),
            ("reported", CellKind.Count, m => m.Reported),
            ("open", CellKind.Count, m => m.Open),
            ("openAgain", CellKind.Count, m => m.OpenAgain),
            ("settled", CellKind.Count, m => m.Settled),
            ("voided", CellKind.Count, m => m.Voided),
            ("reopened", CellKind.Count, m => m.Reopened),
            ("paid", CellKind.Money, m => m.Paid),
            ("outstanding", CellKind.Money, m => m.Outstanding));
    }
}

/// <summary>State occupancy by calendar month, from the first report to the valuation.</summary>
public sealed class OccupancyAnalysis : Analysis
{
    public static OccupancyAnalysis Instance { get; } = new();

    public override string Name => "occupancy";

    public override string Description => "Claims in each state, by month";

    public override IReadOnlyList<Assumption> Assumptions => ViewAssumptions.All;

    private protected override AnalysisResult Calculate(Book book, Basis basis, CancellationToken cancellation)
    {
        var portfolio = book.Pooled().AsPortfolio("Occupancy");
        var movements = portfolio.Movements.Cells
            .AggregateBy(cell => cell.Key.Calendar, default(Movement), (sum, cell) => sum + cell.Value)
            .ToDictionary();
        var months = new List<MonthOccupancy>();
        Movement b = default;
        for (var month = movements.Keys.DefaultIfEmpty().Min(); movements.Count > 0 && month <= YearMonth.Of(portfolio.AsOf); month++)
        {
            b += movements.GetValueOrDefault(month);
            months.Add(new MonthOccupancy(month, b.Reported, b.Open, b.OpenAgain, b.Settled, b.Voided, b.Reopened, b.Paid, b.Outstanding));
        }

        return new OccupancyResult(months);
    }
}
