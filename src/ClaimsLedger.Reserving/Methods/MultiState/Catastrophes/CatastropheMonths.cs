using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>
/// The months that ordinary claims' rates are not learnt from. The steps are summed by month, so an event's claims are left
/// out with the month's others: its months of loss from the reports, and the report months that it swamps from the development.
/// </summary>
internal sealed class CatastropheMonths
{
    // Below this share of a month's claims, an event distorts less than the loss of the month would.
    private const double Swamping = 0.2;

    private readonly HashSet<YearMonth> lossMonths = [];
    private readonly HashSet<YearMonth> reportMonths = [];

    public CatastropheMonths(IReadOnlyList<CatastropheClaims> events)
    {
        foreach (var claims in events)
        {
            var least = Swamping * claims.UsualClaims * 30;
            if (claims.Count > least)
                lossMonths.UnionWith(claims.Days.Select(day => YearMonth.Of(day.Date)));
            var byReport = claims.Days.AggregateBy(day => day.Balance.Reported, 0.0, (count, day) => count + day.Claims);
            reportMonths.UnionWith(byReport.Where(month => month.Value > least).Select(month => month.Key));
        }
    }

    public static CatastropheMonths None { get; } = new([]);

    public bool IsEmpty => lossMonths.Count == 0;

    public bool HasLossMonth(YearMonth month) => lossMonths.Count > 0 && lossMonths.Contains(month);

    public bool HasReportMonth(YearMonth month) => reportMonths.Count > 0 && reportMonths.Contains(month);
}
