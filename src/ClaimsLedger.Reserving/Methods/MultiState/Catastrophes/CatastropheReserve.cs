using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>
/// One event at the valuation date. Its estimates develop as any others do. What no estimate measures, which is its unreported
/// claims, those with no estimate yet, and reopenings, takes the event's own average cost.
/// </summary>
internal sealed class CatastropheReserve
{
    // The ordinary average cost counts as this many of the event's claims.
    private const double PriorClaims = 2;
    private const double NegligibleClaims = 0.01;
    private const int LongestMonthsAhead = 60;

    public CatastropheReserve(CatastropheClaims claims, MultiStateModel model, StateValues values)
    {
        Claims = claims;
        var ordinaryDelay = Math.Max(1, 30.4 * (model.Unreported.Pattern?.MeanDelay ?? 0));
        Reporting = new CatastropheReporting(claims, model.AsOf, ordinaryDelay);

        var ordinaryCost = model.Chain.ReportValues.Select(value => value.Mean).FirstOrDefault(mean => mean > 0);
        var sized = claims.Days.Where(day => !day.Balance.State.IsOpen || model.Chain.Space.IsProportional(day.Balance.State)).ToList();
        var count = sized.Sum(day => day.Claims);
        var cost = sized.Sum(day => day.Paid + (day.Balance.State.IsOpen ? values.MeanOf(day.Balance) : 0));

        // A few ordinary claims among many small ones would raise their mean, but their own cost is uncertain.
        var ownShare = Reporting.OwnClaims / claims.Count;
        var ownCost = Math.Max(cost - (1 - ownShare) * count * ordinaryCost, ownShare * cost / 2);
        AverageCost = Math.Max(0, ownCost + PriorClaims * ordinaryCost) / (ownShare * count + PriorClaims);
        Severity = ordinaryCost > 0 ? double.Lerp(1, AverageCost / ordinaryCost, ownShare) : 1;
    }

    public CatastropheClaims Claims { get; }

    public CatastropheReporting Reporting { get; }

    /// <summary>The expected final cost of one of its own claims.</summary>
    public double AverageCost { get; }

    /// <summary>The average cost of the claims of its days, over that of an ordinary claim.</summary>
    public double Severity { get; }

    public IEnumerable<UnreportedOrigin> UnreportedAt(ValuationTime time)
    {
        foreach (var origin in Claims.Days.Select(day => YearMonth.Of(day.Date)).Distinct().Order())
        {
            var (byMonth, left) = (new List<double>(), Reporting.After(origin, time.Date));
            while (left > NegligibleClaims && byMonth.Count < LongestMonthsAhead)
            {
                var later = Reporting.After(origin, (time.Month + byMonth.Count).LastDay);
                byMonth.Add(left - later);
                left = later;
            }

            if (byMonth.Count > 0)
                yield return new(origin, time.Month - origin, [.. byMonth], Reporting.RelativeError) { OwnCost = AverageCost };
        }
    }
}
